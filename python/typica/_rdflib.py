"""To and from rdflib. This module is imported only when one of its graphs is at hand, or is asked for."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any, NoReturn

from rdflib import BNode, ConjunctiveGraph, Dataset, Graph, Literal, URIRef
from rdflib.term import Node

from . import _table
from ._calls import warn
from ._origins import Origins
from ._table import BLANK, IRI, OTHER, TAGGED, TYPED, XSD, Entry, Table
from .errors import InternalError

STRING = f"{XSD}string"


class Numbers(dict[Node, int]):
    """Gives each new term an entry."""

    def __init__(self, origins: Origins) -> None:
        self.entries: list[Entry] = []
        self.origins = origins

    def __missing__(self, term: Node) -> int:
        entry = self.entry(term)
        self.entries.append(entry)
        self.origins.rdflib_terms.setdefault(entry, term)
        self[term] = len(self.entries)
        return len(self.entries)

    def entry(self, term: Node) -> Entry:
        if isinstance(term, URIRef):
            return (IRI, str(term), "")
        if isinstance(term, BNode):
            return (BLANK, self.origins.label_in(str(term)), "")
        if isinstance(term, Literal) and term.language:
            return (TAGGED, str(term), term.language.lower())
        if isinstance(term, Literal):
            return (TYPED, str(term), str(term.datatype or STRING))
        return (OTHER, repr(term), "")


def default_graph(graph: Graph) -> Graph:
    if not isinstance(graph, ConjunctiveGraph):
        return graph
    default: Graph = graph.default_graph if hasattr(graph, "default_graph") else graph.default_context
    return default


def read(graph: Graph, origins: Origins) -> Table:
    """A plain graph is the default graph, whatever its identifier."""
    numbers, default = Numbers(origins), default_graph(graph)
    parts = [graph]
    if isinstance(graph, ConjunctiveGraph):
        parts = list(graph.graphs() if isinstance(graph, Dataset) else graph.contexts())
    cells: list[int] = []
    for part in parts:
        name = 0 if part.identifier == default.identifier else numbers[part.identifier]
        for subject, predicate, value in part.triples((None, None, None)):
            cells += (numbers[subject], numbers[predicate], numbers[value], name)
    return numbers.entries, cells


def prefixes(graph: Graph) -> list[tuple[str, str]]:
    return [(name, str(namespace)) for name, namespace in graph.namespaces()]


def typed_literal(text: str, datatype: str) -> Literal:
    literal = Literal(text, datatype=None if datatype == STRING else datatype, normalize=False)
    if str(literal) != text:
        # rdflib folds the white space of an xsd:token whatever it is told.
        literal = Literal(text)
        literal._datatype = URIRef(datatype)
    return literal


def quads(table: Table, origins: Origins) -> Iterator[tuple[Any, ...]]:
    directed: list[str] = []

    def term(entry: Entry) -> Node:
        known: Node | None = origins.rdflib_terms.get(entry)
        if known is not None:
            return known
        kind, value, suffix = entry
        if kind == IRI:
            return URIRef(value)
        if kind == BLANK:
            return BNode(origins.label_out(value))
        if kind == TYPED:
            return typed_literal(value, suffix)
        language, _, direction = suffix.partition("--")
        directed.extend([f"{value!r}@{suffix}"] if direction else [])
        return Literal(value, lang=language)

    def triple(*_: Node) -> NoReturn:
        raise InternalError("a triple term was not put in OWL's form")

    rows = _table.rows(table, 4, term, triple)
    warn((f"rdflib's literals have no direction, so it is lost, as in {first}", False) for first in directed[:1])
    return rows


def add(graph: Graph, rows: Iterable[tuple[Any, ...]]) -> int:
    """Adds triples to a graph, or to a dataset's default graph, and returns how many were new."""
    target = default_graph(graph)
    before = len(target)
    target.store.addN((subject, predicate, value, target) for subject, predicate, value, _ in rows)
    return len(target) - before


def dataset(rows: Iterable[tuple[Any, ...]], bindings: Mapping[str, str]) -> Dataset:
    result = Dataset(default_union=True)
    for name, namespace in bindings.items():
        result.bind(name, namespace, replace=True)
    graphs: dict[Any, Graph] = {None: default_graph(result)}
    for subject, predicate, value, name in rows:
        if name not in graphs:
            graphs[name] = result.graph(name)
        graphs[name].add((subject, predicate, value))
    return result
