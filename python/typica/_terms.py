"""The terms in results, named as in pyoxigraph. `str` gives each as in N-Triples, which goals and queries also read."""

from __future__ import annotations

import datetime
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from typing import TypeAlias

from ._table import BLANK, IRI, RDF, TYPED, XSD, Entry


@dataclass(frozen=True, slots=True)
class NamedNode:
    """An IRI."""

    value: str

    def __str__(self) -> str:
        return f"<{self.value}>"

    def to_python(self) -> str:
        """The IRI."""
        return self.value


@dataclass(frozen=True, slots=True)
class BlankNode:
    """A blank node. `value` is its label."""

    value: str

    def __str__(self) -> str:
        return f"_:{self.value}"

    def to_python(self) -> str:
        """The label after `_:`, which no IRI starts with."""
        return str(self)


@dataclass(frozen=True, slots=True)
class Literal:
    """A literal. `value` is its text, as it was written."""

    value: str
    datatype: NamedNode = NamedNode(f"{XSD}string")
    language: str | None = None
    direction: str | None = None

    def __str__(self) -> str:
        quoted = f'"{self.value.translate(ESCAPES)}"'
        if self.language:
            return f"{quoted}@{self.language}" + (f"--{self.direction}" if self.direction else "")
        return quoted if self.datatype.value == f"{XSD}string" else f"{quoted}^^{self.datatype}"

    def to_python(self) -> object:
        """An int, Decimal, float, bool, date or datetime if the datatype and the text say so, and else the text."""
        if self.datatype.value not in READERS:
            return self.value
        pattern, read = READERS[self.datatype.value]
        try:
            return read(self.value) if re.fullmatch(pattern, self.value, re.ASCII) else self.value
        except ValueError:
            return self.value


@dataclass(frozen=True, slots=True)
class Triple:
    """A triple term of RDF 1.2."""

    subject: Term
    predicate: Term
    object: Term

    def __iter__(self) -> Iterator[Term]:
        return iter((self.subject, self.predicate, self.object))

    def __str__(self) -> str:
        # Only objects nest, and they may do so past Python's limit on recursion.
        openings: list[str] = []
        inner: Term = self
        while isinstance(inner, Triple):
            openings.append(f"<<( {inner.subject} {inner.predicate} ")
            inner = inner.object
        return f"{''.join(openings)}{inner}{' )>>' * len(openings)}"

    @property
    def value(self) -> str:
        """As in N-Triples."""
        return str(self)

    def to_python(self) -> str:
        """As in N-Triples."""
        return str(self)


Term: TypeAlias = NamedNode | BlankNode | Literal | Triple

ESCAPES = {code: f"\\u{code:04X}" for code in (*range(0x20), *range(0x7F, 0xA0))}
ESCAPES |= {ord('"'): '\\"', ord("\\"): "\\\\", ord("\n"): "\\n", ord("\r"): "\\r", ord("\t"): "\\t"}

INTEGERS = "integer long int short byte nonNegativeInteger positiveInteger nonPositiveInteger negativeInteger"
UNSIGNED = "unsignedLong unsignedInt unsignedShort unsignedByte"
DECIMAL = r"[+-]?(\d+\.?\d*|\.\d+)"
DATE = r"\d{4}-\d\d-\d\d"


def read_moment(text: str) -> datetime.datetime:
    return datetime.datetime.fromisoformat(text.replace("Z", "+00:00"))


# Python's own readers take more than XML Schema allows, such as `1_000`.
FORMS: list[tuple[str, str, Callable[[str], object]]] = [
    (f"{INTEGERS} {UNSIGNED}", r"[+-]?\d+", int),
    ("decimal", DECIMAL, Decimal),
    ("double float", rf"{DECIMAL}([eE][+-]?\d+)?|[+-]?INF|NaN", float),
    ("boolean", "true|false|1|0", lambda text: text in ("true", "1")),
    ("date", DATE, datetime.date.fromisoformat),
    ("dateTime dateTimeStamp", rf"{DATE}T\d\d:\d\d:\d\d(\.\d+)?(Z|[+-]\d\d:\d\d)?", read_moment),
]
READERS = {XSD + name: (pattern, read) for names, pattern, read in FORMS for name in names.split()}


def of_entry(entry: Entry) -> Term:
    kind, value, suffix = entry
    if kind == IRI:
        return NamedNode(value)
    if kind == BLANK:
        return BlankNode(value)
    if kind == TYPED:
        return Literal(value, NamedNode(suffix))
    language, _, direction = suffix.partition("--")
    return Literal(
        value, NamedNode(f"{RDF}dirLangString" if direction else f"{RDF}langString"), language, direction or None
    )
