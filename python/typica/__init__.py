"""Reasoning with exceptions over RDF: birds typically fly, penguins don't.

>>> import typica
>>> result = typica.materialize("data/penguins.ttl")
>>> result.ask(":tweety a :Flier"), result.ask(":pingu a :Flier")
(True, False)
"""

from . import _native, ranking
from ._answers import Drawing, Explanation, Finding, Findings, IgnoredConstruct, Report, Step, Summary
from ._materialize import expand, materialize
from ._options import Options
from ._result import Materialization
from ._rows import Row, Rows
from ._terms import BlankNode, Literal, NamedNode, Term, Triple
from .errors import (
    Error,
    IgnoredAxiomWarning,
    InputError,
    InternalError,
    IoError,
    LimitError,
    MissingFileError,
    NoModelError,
    TypicaWarning,
)

__version__ = _native.VERSION
__all__ = [
    "BlankNode",
    "Drawing",
    "Error",
    "Explanation",
    "Finding",
    "Findings",
    "IgnoredAxiomWarning",
    "IgnoredConstruct",
    "InputError",
    "InternalError",
    "IoError",
    "LimitError",
    "Literal",
    "Materialization",
    "MissingFileError",
    "NamedNode",
    "NoModelError",
    "Options",
    "Report",
    "Row",
    "Rows",
    "Step",
    "Summary",
    "Term",
    "Triple",
    "TypicaWarning",
    "expand",
    "materialize",
    "ranking",
]
