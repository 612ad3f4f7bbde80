"""The results of a query."""

from __future__ import annotations

import re
from collections.abc import Iterator, Mapping, Sequence
from typing import TYPE_CHECKING, Any, TypeAlias, overload

from . import _html, _native, _table
from ._terms import Literal, NamedNode, Term, Triple, of_entry

if TYPE_CHECKING:
    import pandas

SHOWN = 50
BARE = [_table.XSD + name for name in ("integer", "decimal", "boolean")]

# Which kind of term a cell has, if any, is up to the query. So `row["x"].value` needs no narrowing.
Cell: TypeAlias = Term | Any


class Row:
    """Terms by variable or position: `row["x"]`, `row.x`, `row[0]`, or unpacked. An unbound one is `None`."""

    __slots__ = ("_columns", "_terms")

    def __init__(self, columns: Mapping[str, int], terms: tuple[Term | None, ...]) -> None:
        self._columns, self._terms = columns, terms

    def __getitem__(self, key: str | int) -> Cell:
        return self._terms[key if isinstance(key, int) else self._columns[str.lstrip(key, "?")]]

    def __getattr__(self, name: str) -> Cell:
        if name in self.__slots__ or name not in self._columns:
            raise AttributeError(f"the query selects no ?{name}")
        return self[name]

    def __iter__(self) -> Iterator[Cell]:
        return iter(self._terms)

    def __len__(self) -> int:
        return len(self._terms)

    def __eq__(self, other: object) -> bool:
        return self._terms == (other._terms if isinstance(other, Row) else other)

    def __hash__(self) -> int:
        return hash(self._terms)

    def __repr__(self) -> str:
        return f"Row({', '.join(f'{name}={term}' for name, term in zip(self._columns, self, strict=True))})"

    def keys(self) -> list[str]:
        """The variables, so that `dict(row)` has the terms."""
        return list(self._columns)


class Rows(Sequence[Row]):
    """The rows of a query, which are true if there is one.

    A CONSTRUCT or a DESCRIBE has a row for each triple, with `subject`, `predicate` and `object`. An ASK that holds has
    one empty row.
    """

    def __init__(self, found: tuple[list[str], int, _table.Table, bool | None], prefixes: Mapping[str, str]) -> None:
        self.variables, count, table, self._answer = found
        columns = {name: position for position, name in enumerate(self.variables)}
        terms = _table.rows(table, len(columns), of_entry, Triple) if columns else [()] * count
        self._rows = [Row(columns, row) for row in terms]
        self._prefixes = sorted(prefixes.items(), key=lambda prefix: -len(prefix[1]))

    @overload
    def __getitem__(self, index: int) -> Row: ...
    @overload
    def __getitem__(self, index: slice) -> list[Row]: ...
    def __getitem__(self, index: int | slice) -> Row | list[Row]:
        return self._rows[index]

    def __iter__(self) -> Iterator[Row]:
        return iter(self._rows)

    def __len__(self) -> int:
        return len(self._rows)

    def to_dicts(self) -> list[dict[str, Any]]:
        """A dict for each row, with each term's `to_python()`, or `None`."""
        return [dict(zip(self.variables, values(row), strict=True)) for row in self]

    def to_pandas(self) -> pandas.DataFrame:
        """The same values as a frame. It needs pandas."""
        import pandas

        return pandas.DataFrame([values(row) for row in self], columns=self.variables)

    def __repr__(self) -> str:
        if self._answer is not None:
            return str(self._answer).lower()
        rows = [[_native.printable(cell) for cell in row] for row in self._shown()]
        widths = [max(map(len, column)) for column in zip(self.variables, *rows, strict=True)]
        lines = [self.variables, ["─" * width for width in widths], *rows]
        return "\n".join([*("  ".join(map(str.ljust, line, widths)).rstrip() for line in lines), *self._remainder()])

    def _repr_html_(self) -> str:
        if self._answer is not None:
            return _html.preformatted(self)
        return _html.block("".join([_html.table(self.variables, self._shown()), *self._remainder()]))

    def _shown(self) -> list[list[str]]:
        return [[self._short(term) for term in row] for row in self._rows[:SHOWN]]

    def _remainder(self) -> list[str]:
        return [f"and {len(self) - SHOWN:,} more"] if len(self) > SHOWN else []

    def _short(self, term: Term | None) -> str:
        if isinstance(term, NamedNode):
            for name, namespace in self._prefixes:
                if term.value.startswith(namespace) and re.fullmatch(r"(\w[\w-]*)?", term.value[len(namespace) :]):
                    return f"{name}:{term.value[len(namespace) :]}"
        elif isinstance(term, Literal) and not term.language and term.datatype.value != f"{_table.XSD}string":
            is_bare = term.datatype.value in BARE and not isinstance(term.to_python(), str)
            return term.value if is_bare else f"{Literal(term.value)}^^{self._short(term.datatype)}"
        return "" if term is None else str(term)


def values(row: Row) -> list[object]:
    return [None if term is None else term.to_python() for term in row]
