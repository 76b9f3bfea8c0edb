"""The stages that `dvc.yaml` runs, and what the notebooks use to read and publish their results."""
