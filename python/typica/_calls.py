"""What all calls into the native module share."""

import functools
import sys
import warnings
from collections.abc import Callable, Iterable
from types import FrameType
from typing import ParamSpec, TypeVar

from .errors import IgnoredAxiomWarning, InputError, TypicaWarning

P = ParamSpec("P")
T = TypeVar("T")


def warn(messages: Iterable[tuple[str, bool]]) -> None:
    """Gives warnings as from the line that called the package."""
    frame: FrameType | None = sys._getframe()
    level = 1
    while frame is not None and frame.f_globals.get("__package__") == __package__:
        frame, level = frame.f_back, level + 1
    for message, is_ignored in messages:
        warnings.warn(message, IgnoredAxiomWarning if is_ignored else TypicaWarning, stacklevel=level)


def refusing_surrogates(function: Callable[P, T]) -> Callable[P, T]:
    """A Python string may hold half a surrogate pair, which RDF may not."""

    @functools.wraps(function)
    def call(*arguments: P.args, **keywords: P.kwargs) -> T:
        try:
            return function(*arguments, **keywords)
        except UnicodeEncodeError as error:
            around = error.object[max(error.start - 40, 0) : error.end + 40]
            raise InputError(f"{around!a} has a lone surrogate, which is no Unicode character") from None

    return call


def count(name: str, value: object, least: int = 0, most: int = sys.maxsize) -> int:
    if not isinstance(value, int) or isinstance(value, bool):
        raise TypeError(f"{name} must be an int, not {type(value).__name__}")
    if not least <= value <= most:
        raise InputError(f"{name} must be from {least} to {most}")
    return value
