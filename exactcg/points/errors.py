"""The refusal that a flag settles."""

from ..checker.errors import InputError


class OpenError(InputError):
    """The numbers are read, and it is open how they make points. It does not leave this package."""

    def __init__(self, message: str, flags: tuple[tuple[str, object], ...]) -> None:
        super().__init__(message)
        self.flags = flags  # Each flag and value that would settle it, the likeliest first.


def open_dim(message: str, *dims: int) -> OpenError:
    return OpenError(message, tuple(("--dim", dim) for dim in dims))
