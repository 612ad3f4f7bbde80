"""The tools of `typica ranking`, for the logics alc and dl. Sources and options are those of `materialize`."""

from __future__ import annotations

from typing import TYPE_CHECKING, TypeVar

from ._answers import Report
from ._calls import refusing_surrogates, warn
from ._options import Options
from ._origins import Origins
from ._sources import gather

if TYPE_CHECKING:
    from typing_extensions import Unpack

    from ._sources import Source

__all__ = ["collapse", "compare", "redundant", "to_rational"]

_T = TypeVar("_T")


def _warned(answer: tuple[_T, list[tuple[str, bool]]]) -> _T:
    warn(answer[1])
    return answer[0]


@refusing_surrogates
def collapse(*sources: Source, data: str | bytes | None = None, **options: Unpack[Options]) -> str:
    """The ontology as Turtle, with equivalent levels merged and its ranks numbered from 0."""
    return _warned(gather(sources, data, options, Origins()).rewrite_ranking(False))


@refusing_surrogates
def to_rational(*sources: Source, data: str | bytes | None = None, **options: Unpack[Options]) -> str:
    """The ontology as Turtle, with defaults that have no ranks and whose rational closure is the same."""
    return _warned(gather(sources, data, options, Origins()).rewrite_ranking(True))


@refusing_surrogates
def redundant(*sources: Source, data: str | bytes | None = None, **options: Unpack[Options]) -> Report:
    """The defaults that the others imply."""
    return Report(_warned(gather(sources, data, options, Origins()).redundancies()))


@refusing_surrogates
def compare(first: Source, second: Source, **options: Unpack[Options]) -> Report:
    """Whether two files entail the same, which is the answer's `["equivalent"]`."""
    return Report(_warned(gather((first, second), None, options, Origins()).compare_rankings()))
