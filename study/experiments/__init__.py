"""A module for each expensive stage of dvc.yaml. They write raw runs, and nothing else."""
