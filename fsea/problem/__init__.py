"""The model: problems, schedules, proofs and their independent checkers."""
