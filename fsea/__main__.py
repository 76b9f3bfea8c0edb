"""`python -m fsea` is the `fsea` command."""

import sys

from fsea.cli import main

if __name__ == "__main__":
    sys.exit(main())
