"""To and from pyoxigraph. This module is imported only when one of its stores is at hand, or is asked for."""

import re
from collections.abc import Iterable, Iterator
from typing import Any

import pyoxigraph as ox

from . import _table
from ._origins import Origins
from ._table import BLANK, IRI, TYPED, Entry, Table


def read(source: ox.Store | ox.Dataset, origins: Origins) -> bytes:
    nquads = ox.RdfFormat.N_QUADS
    text = (source.dump(format=nquads) if isinstance(source, ox.Store) else ox.serialize(source, format=nquads)) or b""
    # What only looks like a label, inside a literal, does no harm.
    origins.labels.update(label.decode() for label in set(re.findall(rb'(?<![^ \n])_:([^ "]+)', text)))
    return text


def quads(table: Table, origins: Origins) -> Iterator[ox.Quad]:
    def term(entry: Entry) -> Any:  # noqa: ANN401
        kind, value, suffix = entry
        if kind == IRI:
            return ox.NamedNode(value)
        if kind == BLANK:
            return ox.BlankNode(origins.label_out(value))
        if kind == TYPED:
            return ox.Literal(value, datatype=ox.NamedNode(suffix))
        language, _, direction = suffix.partition("--")
        return ox.Literal(value, language=language, direction=ox.BaseDirection(direction) if direction else None)

    rows: Iterable[tuple[Any, ...]] = _table.rows(table, 4, term, ox.Triple)
    return (ox.Quad(*row) for row in rows)


def store(found: Iterable[ox.Quad]) -> ox.Store:
    result = ox.Store()
    result.extend(found)
    return result


def add(target: ox.Store, found: Iterable[ox.Quad]) -> int:
    """Returns how many were new."""
    before = len(target)
    target.extend(found)
    return len(target) - before
