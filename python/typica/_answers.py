"""Answers. Each prints as the command does, and shows as HTML or SVG in a notebook."""

from __future__ import annotations

import json
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from . import _html
from .errors import LimitError


class Report:
    """An answer of the command: `str` gives its text, and `to_dict` or `report["key"]` its JSON."""

    def __init__(self, printed: tuple[str, str]) -> None:
        self._text, self._json = printed

    def to_json(self) -> str:
        """What the command prints with `--json`."""
        return self._json

    def to_dict(self) -> dict[str, Any]:
        """The same, parsed."""
        parsed: dict[str, Any] = json.loads(self._json)
        return parsed

    @cached_property
    def _parsed(self) -> dict[str, Any]:
        return self.to_dict()

    def __getitem__(self, key: str) -> Any:  # noqa: ANN401
        return self._parsed[key]

    def __repr__(self) -> str:
        return self._text.removesuffix("\n")

    def _repr_html_(self) -> str:
        return _html.block(_html.preformatted(self))


@dataclass(frozen=True)
class Step:
    """One inference, or one premise from the input. `rule` is a fixed name, and `reason` says it in words."""

    statement: str
    rule: str
    reason: str
    files: list[str]
    premises: list[Step]

    @classmethod
    def _of(cls, step: Mapping[str, Any]) -> Step:
        words = {**step, **step.get("shown", {})}
        return cls(words["statement"], step["rule"], words["reason"], step["files"], [*map(cls._of, step["premises"])])

    def _html(self, lead: str = "") -> str:
        reason = f"{self.reason} in {', '.join(self.files)}" if self.files else self.reason
        line = f'{lead}<code>{_html.text(self.statement)}</code> <span style="opacity: 0.7">{_html.text(reason)}</span>'
        inside = "".join(premise._html() for premise in self.premises)
        return _html.folded(line, inside, is_open=True) if inside else f"<div>{line}</div>"


class Explanation(Report):
    """Why a goal follows, or why not. It is true if the goal follows."""

    def __init__(self, printed: tuple[str, str], holds: bool) -> None:
        super().__init__(printed)
        self.holds = holds

    @cached_property
    def steps(self) -> list[Step]:
        """A proof of each part of the goal, or what stands in the way of each part that fails."""
        return [Step._of(step) for step in self["steps"]]

    def __bool__(self) -> bool:
        return self.holds

    def _repr_html_(self) -> str:
        try:
            return _html.block("".join(step._html(f"<b>{'yes' if self else 'no'}:</b> ") for step in self.steps))
        except RecursionError:
            return super()._repr_html_()


class Finding(Report):
    """The things that are wrong, or worth a note, for one cause."""

    @property
    def kind(self) -> str:
        """What it is about, such as `clash` or `tie`."""
        return str(self["kind"])

    @property
    def is_problem(self) -> bool:
        """Whether it is more than a note."""
        return bool(self["problem"])

    @property
    def cause(self) -> str:
        """The cause in words."""
        return str(self._parsed.get("shown", self._parsed)["cause"])

    @property
    def members(self) -> list[tuple[str, ...]]:
        """What it affects: each a term or a pair of terms, as in N-Triples."""
        return [tuple(member) for member in self["members"]]

    @property
    def proof(self) -> list[Step]:
        """The proof for the first member."""
        return [Step._of(step) for step in self["proof"]]


class Findings(Report):
    """What is empty, what clashes and which defaults tie. Iterate over it for each `Finding`.

    `ok` says that none is a problem. `unread` counts the axioms outside the logic, which could hide further ones.
    """

    def __init__(self, printed: tuple[str, str], ok: bool, unread: int, each: list[tuple[str, str]]) -> None:
        super().__init__(printed)
        self.ok, self.unread = ok, unread
        self._each = [Finding(finding) for finding in each]

    def __iter__(self) -> Iterator[Finding]:
        return iter(self._each)

    def __len__(self) -> int:
        return len(self._each)


class Drawing:
    """A picture of the schema, or of a part of it. `nodes` counts its boxes."""

    def __init__(self, nodes: int, dot: str, as_json: str, svg: str | None) -> None:
        self.nodes, self._dot, self._json, self._svg = nodes, dot, as_json, svg

    def to_svg(self) -> str:
        """Laid out, as SVG."""
        if self._svg is None:
            raise LimitError(f"the picture has {self.nodes} nodes; raise max_nodes, draw around a term, or use to_dot")
        return self._svg

    def to_dot(self) -> str:
        """For Graphviz to lay out."""
        return self._dot

    def to_json(self) -> str:
        """The nodes and edges."""
        return self._json

    def __repr__(self) -> str:
        return f"<Drawing of {self.nodes} nodes{'' if self._svg else ', too many for SVG; see max_nodes'}>"

    def _repr_svg_(self) -> str | None:
        return self._svg


@dataclass(frozen=True)
class IgnoredConstruct:
    """The uses of one construct that lies outside the logic. `read_by` names the logics that read it."""

    name: str
    count: int
    example: str
    read_by: list[str]


@dataclass(frozen=True)
class Summary:
    """The triples in the input and in each derived graph, and the defaults, contexts and problems."""

    _line: str = field(repr=False, compare=False)
    asserted: int
    defaults: int
    strict: int
    typical: int
    presumed: int
    contexts: int
    cautious: int
    brave: int
    problems: int

    def __str__(self) -> str:
        return self._line
