"""What the terms of a result were before they went in, so that they come out as the same."""

import re
import uuid
from dataclasses import dataclass, field
from typing import Any

from ._table import Entry


@dataclass
class Origins:
    rdflib_terms: dict[Entry, Any] = field(default_factory=dict)
    # The labels of the blank nodes from graphs and stores.
    labels: set[str] = field(default_factory=set)
    # A file's `_:b1` must not meet that of another result in the user's graph.
    scope: str = field(default_factory=lambda: f"n{uuid.uuid4().hex}")

    def label_in(self, label: str) -> str:
        """rdflib allows any string as a label."""
        if not re.fullmatch(r"[A-Za-z0-9_][A-Za-z0-9_-]*", label):
            label = f"{self.scope}_{label.encode(errors='surrogatepass').hex()}"
        self.labels.add(label)
        return label

    def label_out(self, label: str) -> str:
        return label if label in self.labels else self.scope + label
