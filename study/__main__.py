"""`python -m study STAGE` runs one experiment, in the folder that holds params.yaml."""

import shutil
import sys
from importlib import import_module
from pathlib import Path

import yaml

from fsea.errors import InputError
from study.setup.runs import CHECKPOINTS

if __name__ == "__main__":
    stage = import_module(f"study.experiments.{sys.argv[1]}")
    try:
        stage.run(yaml.safe_load(Path("params.yaml").read_text(encoding="utf-8")))
    except InputError as error:
        sys.exit(str(error))
    except KeyboardInterrupt:
        sys.exit("Interrupted. The finished runs are kept, and the stage will go on from them.")
    shutil.rmtree(CHECKPOINTS / sys.argv[1], ignore_errors=True)
