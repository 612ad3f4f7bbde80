"""The options of reading and reasoning."""

import difflib
import os
from collections.abc import Mapping, Sequence
from typing import TypedDict, get_args

from ._calls import count
from .errors import InputError

MOST_THREADS = 1024


class Options(TypedDict, total=False):
    """Each is the command's flag of the same name, with the same default. `None` leaves one unset."""

    paths: str | None
    disjointness: str | None
    preference: str | None
    slack: int | None
    restrictions: bool | None
    complete: bool | None
    view: str | None
    context: str | None

    encoding: str | None
    base: str | None
    lenient: bool | None
    catalog: str | os.PathLike[str] | Sequence[str | os.PathLike[str]] | None
    no_imports: bool | None
    prefixes: Mapping[str, str] | None
    labels: str | None
    lang: str | None

    max_derived: int | None
    max_models: int | None
    max_nesting: int | None
    max_term_size: int | None
    max_entity_expansion: int | None
    timeout: float | None
    threads: int | None


KINDS: dict[str, type] = {name: get_args(hint)[0] for name, hint in Options.__annotations__.items()}
KINDS |= {"logic": str, "closure": str, "format": str, "prefixes": Mapping}


def checked(options: Mapping[str, object]) -> dict[str, object]:
    """Every option with its value or `None`."""
    for name, value in options.items():
        if name not in KINDS:
            advice = "".join(f"; did you mean {near}?" for near in difflib.get_close_matches(name, KINDS, 1))
            raise TypeError(f"there is no option {name}{advice}")
        if value is None or name == "catalog":
            continue
        if name == "threads":
            count(name, value, 1, MOST_THREADS)
        elif KINDS[name] is int:
            count(name, value)
        elif KINDS[name] is float and isinstance(value, int | float):
            if not 0 < value < 1e9:
                raise InputError(f"{name} must be a number of seconds above 0")
        elif not isinstance(value, KINDS[name]):
            raise TypeError(f"{name} must be a {KINDS[name].__name__}, not {type(value).__name__}")
    return dict.fromkeys(KINDS) | dict(options) | {"catalog": _paths(options.get("catalog"))}


def _paths(catalog: object) -> list[str]:
    if isinstance(catalog, str | os.PathLike):
        return [os.fsdecode(catalog)]
    if isinstance(catalog, list | tuple):
        return [os.fsdecode(path) for path in catalog]
    if catalog is not None:
        raise TypeError(f"catalog must be a path or a list of paths, not {type(catalog).__name__}")
    return []
