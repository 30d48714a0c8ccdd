"""The exceptions and the warning that groutflow raises."""

import sys
import warnings
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from .results import Result


class GroutflowError(Exception):
    """The base of InputError and RunError.

    Attributes:
        result: What `run` had computed before the error, or None. It is not an answer to the case.
    """

    result: "Result | None" = None


class InputError(GroutflowError, ValueError):
    """A case, a record or an argument is wrong. The message names the key and the remedy.

    The command exits with status 2 for the same faults.
    """


class RunError(GroutflowError, RuntimeError):
    """A solve has failed, or a result could not be written. The message says where and why.

    The command exits with status 1 for the same faults.
    """


class GroutflowWarning(UserWarning):
    """A result needs care, for example because the pressure has jacked a joint taken as rigid."""


# Python remembers every distinct warning, so as to show it only once. Ours hold numbers, so a long
# loop would fill the memory with them. They are remembered here instead, up to a limit.
_MOST_REMEMBERED = 1000
_shown: dict[Any, Any] = {}


def warn(messages: Iterable[str]) -> None:
    """Issues each message as a warning from the line that called groutflow."""
    for message in messages:
        frame = sys._getframe()
        while frame.f_back and frame.f_globals.get("__package__") == __package__:
            frame = frame.f_back
        if len(_shown) > _MOST_REMEMBERED:
            _shown.clear()
        warnings.warn_explicit(message, GroutflowWarning, frame.f_code.co_filename, frame.f_lineno,
                               frame.f_globals.get("__name__"), _shown)
