"""Exceptions and warnings."""

import difflib
import inspect
import warnings
from collections.abc import Collection, Iterable


class InputError(ValueError):
    """The model, a file or an option is wrong, or past a limit."""

    __module__ = "dmap"


class ComputationError(RuntimeError):
    """The input is sound, but the work could not finish."""

    __module__ = "dmap"


class DmapWarning(UserWarning):
    """Something about a model or a result that its reader must know."""

    __module__ = "dmap"


class KeywordError(InputError, TypeError):
    """An unknown keyword, which is bad input to dmap and a `TypeError` by Python's custom."""


def warn(messages: Iterable[str]) -> None:
    """Warns at the line that called the package."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message in messages:
        warnings.warn(message, DmapWarning, stacklevel=level)


def suggestion(typed: str, known: Collection[str]) -> str:
    """The nearest of the `known` names, or else all."""
    if near := difflib.get_close_matches(typed.lower(), known, n=1, cutoff=0.7):
        return f"did you mean `{near[0]}`?"
    return f"there are {', '.join(known)}"
