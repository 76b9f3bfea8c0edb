"""Pieces of error messages."""

import difflib
from collections.abc import Iterable, Sequence

MOST_NAMED = 20


def quoted(value: object) -> str:
    """A user's value, short and on one line."""
    text = str(value)
    return repr(text if len(text) <= 48 else text[:45] + "...")


def listed(names: Sequence[str], word: str = "and") -> str:
    return f" {word} ".join(filter(None, [", ".join(names[:-1]), names[-1]]))


def first_few(items: Sequence[str], what: str, between: str = ", ") -> str:
    """The first twenty, and a count."""
    more = [f"and {len(items) - MOST_NAMED:,} more: {len(items):,} {what} in all"]
    return between.join([*items[:MOST_NAMED], *more * (len(items) > MOST_NAMED)])


def suggestion(word: str, known: Iterable[str]) -> str:
    """The end of a message about a word that may be misspelt."""
    spelt = {name[:100].casefold(): name for name in known}
    close = difflib.get_close_matches(word[:100].casefold(), spelt, n=1)
    return f"; did you mean {quoted(spelt[close[0]])}?" if close else ""
