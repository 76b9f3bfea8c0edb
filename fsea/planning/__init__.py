"""A planner's questions: what if, and why so many?"""
