"""The methods of Kavakeb, Nguyen, Yang and Jenkinson (2016), and nothing of ours."""
