"""Prints the seconds that one call takes: python_call.py typica|reasonable|owlrl|materialize FILE [OUTPUT] LIMIT"""

import contextlib
import importlib
import signal
import sys
import time
from collections.abc import Callable
from typing import Any

name, source, *target, limit = sys.argv[1:]
library = importlib.import_module("typica" if name == "materialize" else name)
graph: Any = None if name == "materialize" else importlib.import_module("rdflib").Graph().parse(source)


def with_reasonable() -> None:
    reasoner = library.PyReasoner()
    reasoner.from_graph(graph)
    graph.addN((*triple, graph) for triple in reasoner.reason())


calls: dict[str, Callable[[], object]] = {
    "typica": lambda: library.expand(graph, logic="rl"),
    "reasonable": with_reasonable,
    "owlrl": lambda: library.DeductiveClosure(library.OWLRL_Semantics).expand(graph),
    "materialize": lambda: library.materialize(source).write(*target),
}
signal.signal(signal.SIGALRM, signal.default_int_handler)
signal.alarm(int(limit))
started = time.perf_counter()
with contextlib.suppress(KeyboardInterrupt):
    calls[name]()
print(time.perf_counter() - started)
signal.alarm(0)
