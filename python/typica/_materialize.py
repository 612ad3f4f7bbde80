"""The ways in."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from ._calls import refusing_surrogates, warn
from ._options import Options
from ._origins import Origins
from ._result import Materialization
from ._sources import gather, is_of

if TYPE_CHECKING:
    import pyoxigraph
    import rdflib
    from typing_extensions import Unpack

    from ._sources import Source


@refusing_surrogates
def materialize(
    *sources: Source,
    data: str | bytes | None = None,
    format: str | None = None,
    logic: str = "auto",
    closure: str | None = None,
    require_model: bool = True,
    **options: Unpack[Options],
) -> Materialization:
    """Reasons over paths, bytes, open files, rdflib graphs or datasets, pyoxigraph stores, and text given as `data`.

    The sources are not changed. `format` is that of all files and text, in place of detection. Input that contradicts
    itself raises `NoModelError`; with `require_model=False` it gives a result whose `check` says why. `Options` lists
    the other keywords.
    """
    origins = Origins()
    given = gather(sources, data, {**options, "format": format, "logic": logic, "closure": closure}, origins)
    native, warnings = given.reason(require_model)
    warn(warnings)
    result = Materialization(native, [message for message, _ in warnings], origins)
    view, context = options.get("view"), options.get("context")
    result = result if view is None else result.with_view(view)
    return result if context is None else result.with_context(context)


def expand(
    graph: rdflib.Graph | pyoxigraph.Store, logic: str = "rl", closure: str | None = None, **options: Unpack[Options]
) -> int:
    """Adds the derived triples of the view to a graph, and returns how many were new.

    A dataset or a store gets them in its default graph. What is only presumed is then asserted like the rest, which
    `view="strict"` avoids.
    """
    target: Any = graph
    if is_of(graph, "rdflib", "Graph"):
        from . import _rdflib

        result = materialize(graph, logic=logic, closure=closure, **options)
        return _rdflib.add(target, _rdflib.quads(result._native.quads(True, True, "owl"), result._origins))
    if is_of(graph, "pyoxigraph", "Store"):
        from . import _pyoxigraph

        result = materialize(graph, logic=logic, closure=closure, **options)
        return _pyoxigraph.add(
            target, _pyoxigraph.quads(result._native.quads(True, True, "as-written"), result._origins)
        )
    raise TypeError(f"expand takes an rdflib graph or a pyoxigraph store, not {type(graph).__name__}")
