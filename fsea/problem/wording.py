"""Pieces of error messages."""

import difflib
from collections.abc import Iterable


def quoted(value: object) -> str:
    """A user's value, short and on one line."""
    text = str(value)
    return repr(text if len(text) <= 48 else text[:45] + "...")


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a word that may be misspelt."""
    spelt = {name[:100].casefold(): name for name in known}
    close = difflib.get_close_matches(word[:100].casefold(), spelt, n=1)
    return f"; did you mean {quoted(spelt[close[0]])}?" if close else ""
