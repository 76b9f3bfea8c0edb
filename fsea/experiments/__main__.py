"""`python -m fsea.experiments STAGE` runs one stage, in the folder that holds params.yaml."""

import shutil
import sys
from importlib import import_module
from pathlib import Path

import yaml

from fsea.errors import InputError
from fsea.experiments import runs

if __name__ == "__main__":
    stage = import_module(f"fsea.experiments.{sys.argv[1]}")
    runs.CHECKPOINTS /= sys.argv[1]  # stages share task functions, but not checkpoints
    try:
        stage.run(yaml.safe_load(Path("params.yaml").read_text(encoding="utf-8")))
    except InputError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. The finished runs are kept, and the stage will go on from them.")
    shutil.rmtree(runs.CHECKPOINTS, ignore_errors=True)
