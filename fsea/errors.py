"""The errors that fsea raises on purpose."""


class InputError(ValueError):
    """A file, an option or a request that cannot be used. The message is one line for a person."""


class NoSchedule(InputError):
    """No schedule carries every job. Unless that is `proved`, more time might find one."""

    def __init__(self, message: str, proved: bool = True) -> None:
        super().__init__(message)
        self.proved = proved
