"""The `fsea` command. Nothing heavy is imported until a command needs it."""

from collections.abc import Sequence

from fsea.cli import commands, console
from fsea.cli.parser import build_parser
from fsea.errors import InputError
from fsea.runtime import process


def main(arguments: Sequence[str] | None = None) -> int:
    """The exit status: 0 for an answer, 1 for a failed check, 2 for bad input, 130 for Ctrl-C."""
    if arguments is None:
        process.claim()
    try:
        with console.opened():
            options = build_parser().parse_args(arguments)
            return getattr(commands, options.command)(options) or 0
    except (InputError, OSError) as error:
        console.note(f"fsea: error: {error}")
    except MemoryError:
        console.note("fsea: error: this problem needs more memory than there is")
    except KeyboardInterrupt:
        console.note("fsea: interrupted")
        return 130
    return 2
