"""The result of reasoning."""

from __future__ import annotations

import io
import os
from typing import IO, TYPE_CHECKING, Any

from . import _native
from ._answers import Drawing, Explanation, Findings, IgnoredConstruct, Report, Summary
from ._calls import count, refusing_surrogates, warn
from ._origins import Origins
from ._rows import Rows

if TYPE_CHECKING:
    import pyoxigraph
    import rdflib


class Materialization:
    """The input and what follows from it, from `materialize`. It never changes, and threads may share it.

    `warnings` has what reading and reasoning warned of.
    """

    def __init__(self, native: _native.Materialization, warnings: list[str], origins: Origins) -> None:
        self._native, self.warnings, self._origins = native, warnings, origins

    @property
    def logic(self) -> str:
        """The logic that was used, which is never `auto`."""
        return self._native.logic()

    @property
    def closure(self) -> str:
        """The closure that was used."""
        return self._native.closure()

    @property
    def prefixes(self) -> dict[str, str]:
        """The prefixes that goals and queries need not declare."""
        return dict(self._native.prefixes())

    @property
    def ignored(self) -> list[IgnoredConstruct]:
        """The constructs that the logic did not read."""
        return [IgnoredConstruct(*fields) for fields in self._native.ignored()]

    @property
    def summary(self) -> Summary:
        """The result in numbers."""
        line, counts = self._native.summary()
        return Summary(line, **counts)

    def __repr__(self) -> str:
        return f"<Materialization, {self.summary}>"

    @refusing_surrogates
    def with_view(self, view: str) -> Materialization:
        """The same result as goals, queries and single graphs see it in `asserted`, `strict` or `presumed`."""
        return Materialization(self._native.with_view(view), self.warnings, self._origins)

    @refusing_surrogates
    def with_context(self, context: str) -> Materialization:
        """The same result as one context sees it, which is named by an IRI or a prefixed name."""
        return Materialization(self._native.with_context(context), self.warnings, self._origins)

    @refusing_surrogates
    def ask(self, goal: str) -> bool:
        """Whether a goal follows. It is Turtle with the input's prefixes, and a blank node in it means "something"."""
        holds, warnings = self._native.ask(goal)
        warn(warnings)
        return holds

    @refusing_surrogates
    def explain(self, goal: str) -> Explanation:
        """Why a goal follows, or why not."""
        printed, holds, warnings = self._native.explain(goal)
        warn(warnings)
        return Explanation(printed, holds)

    @refusing_surrogates
    def query(self, query: str, *, certain: bool = False) -> Rows:
        """Runs SPARQL. Its default graph is the view, and GRAPH reaches the input's graphs and the derived ones.

        Under `contexts`, `certain` gives the answers of a conjunctive query that hold in every preferred model.
        """
        found, warnings = self._native.query(query, certain)
        warn(warnings)
        return Rows(found, self.prefixes)

    def check(self) -> Findings:
        """What is empty, what clashes and which defaults tie, each with a proof."""
        return Findings(*self._native.check())

    def rank(self) -> Report:
        """The defaults by rank, and the conflict that makes each exception."""
        return Report(self._native.rank())

    @refusing_surrogates
    def draw(self, around: str | None = None, *, depth: int = 1, fold: int = 12, max_nodes: int = 400) -> Drawing:
        """A picture of the schema, or of one term with what it inherits from and what lies within `depth` edges."""
        return Drawing(
            *self._native.draw(around, count("depth", depth), count("fold", fold), count("max_nodes", max_nodes))
        )

    @refusing_surrogates
    def spaces(self, *, algorithm: str = "auto", limit: int = 5) -> Report:
        """Under `weighted`, counts the best sets of defaults and lists up to `limit`."""
        return Report(self._native.spaces(algorithm, count("limit", limit)))

    def models(self, *, justified: bool = False, limit: int = 5) -> Report:
        """Under `contexts`, counts the models and lists up to `limit` preferred ones, or justified ones."""
        return Report(self._native.models(justified, count("limit", limit)))

    def one_model(self) -> str:
        """Under `contexts`, one preferred model as TriG, with a graph for each context."""
        return self._native.one_model()

    @refusing_surrogates
    def measure(self, formula: str, *, semiring: str = "natural", justified: bool = False) -> Report:
        """Under `contexts`, sums a weighted formula over the models. The sum is the answer's `["value"]`."""
        return Report(self._native.measure(formula, semiring, justified))

    @refusing_surrogates
    def write(
        self,
        destination: str | os.PathLike[str] | IO[Any] | io.IOBase,
        format: str | None = None,
        *,
        derived_only: bool = False,
        annotations: str = "as-written",
        sync: bool = False,
    ) -> None:
        """Writes to an open file, or to a path that appears whole or not at all.

        The format is the one named, or else that of the path's extension, or else TriG. One with named graphs gets them
        all, and any other gets the view. `annotations="owl"` puts triple terms in OWL's form. With `sync` it waits
        until the file at a path would survive a power cut.
        """
        if isinstance(destination, str | os.PathLike):
            warn(self._native.write(os.fsdecode(destination), format, derived_only, annotations, sync)[1])
            return
        written, warnings = self._native.write(None, format, derived_only, annotations, False)
        warn(warnings)
        destination.write(written.decode() if isinstance(destination, io.TextIOBase) else written)

    def serialize(self, format: str = "trig", *, derived_only: bool = False, annotations: str = "as-written") -> str:
        """What `write` would write."""
        text = io.StringIO(newline="")
        self.write(text, format, derived_only=derived_only, annotations=annotations)
        return text.getvalue()

    def to_rdflib(self, *, derived_only: bool = False) -> rdflib.Dataset:
        """The input's graphs and the derived ones, with triple terms in OWL's form. Its queries see their union."""
        from . import _rdflib

        table = self._native.quads(False, derived_only, "owl")
        return _rdflib.dataset(_rdflib.quads(table, self._origins), self.prefixes)

    def to_pyoxigraph(self, *, derived_only: bool = False) -> pyoxigraph.Store:
        """The input's graphs and the derived ones, in a new store in memory."""
        from . import _pyoxigraph

        table = self._native.quads(False, derived_only, "as-written")
        return _pyoxigraph.store(_pyoxigraph.quads(table, self._origins))
