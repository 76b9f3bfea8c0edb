"""A module for each lesson, with its examples, the sums behind its sentences, and its markers."""
