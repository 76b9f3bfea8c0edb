"""The one error that fsea raises on purpose."""


class InputError(ValueError):
    """A file, an option or a request that cannot be used. The message is one line for a person."""
