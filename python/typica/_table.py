"""The form in which terms cross to and from the native module, so that each distinct one is made once."""

from collections.abc import Callable, Iterator
from typing import TypeAlias, TypeVar

XSD = "http://www.w3.org/2001/XMLSchema#"
RDF = "http://www.w3.org/1999/02/22-rdf-syntax-ns#"

# An entry is one of these kinds, and two strings.
IRI = 0  # the IRI
BLANK = 1  # the label
TYPED = 2  # the text and the datatype
TAGGED = 3  # the text and the language, with `--ltr` or `--rtl` if it has a direction
TRIPLE = 4  # the numbers of three earlier entries, with spaces between them
OTHER = 5  # what stood where a term belongs

Entry: TypeAlias = tuple[int, str, str]
# The entries, and the cells of all rows. A cell counts the entries from 1, and is 0 where it has no term.
Table: TypeAlias = tuple[list[Entry], list[int]]

T = TypeVar("T")


def rows(
    table: Table, width: int, term: Callable[[Entry], T], triple: Callable[[T, T, T], T]
) -> Iterator[tuple[T | None, ...]]:
    entries, cells = table
    terms: list[T] = []
    for entry in entries:
        is_triple = entry[0] == TRIPLE
        terms.append(triple(*(terms[int(part) - 1] for part in entry[1].split())) if is_triple else term(entry))
    each = map([None, *terms].__getitem__, cells)
    return zip(*[each] * width, strict=True)
