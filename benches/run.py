#!/usr/bin/env python3
"""Run benchmarks: run.py [NAME ...]. docs/performance.md says what they need."""

import sys
from collections.abc import Callable

import against_sparq
import logics
import owl_dl
import owl_rl
import python_package
import rdfs
import soak
import stores

BENCHMARKS: dict[str, Callable[[], list[bool]]] = {
    "files": against_sparq.files,
    "queries": against_sparq.queries,
    "lubm": rdfs.lubm,
    "defaults": rdfs.defaults,
    "real": rdfs.real,
    "rl": owl_rl.strict,
    "brick": owl_rl.brick,
    "catalogue": owl_rl.catalogue,
    "python": python_package.python,
    "alc": logics.alc,
    "alcdog": logics.alcdog,
    "abox": logics.abox,
    "weighted": logics.weighted,
    "chain": logics.chain,
    "contexts": logics.contexts,
    "el": logics.el,
    "konclude": logics.konclude,
    "dl": owl_dl.speed,
    "random": owl_dl.random_ontologies,
    "store": stores.store,
    "graphs": stores.graphs,
    "loads": stores.loads,
    "soak": soak.soak,
    "stream": stores.stream,
}


def main(names: list[str]) -> int:
    if unknown := set(names) - set(BENCHMARKS):
        sys.exit(f"no benchmark {', '.join(unknown)}; there are {', '.join(BENCHMARKS)}")
    results = []
    for name in names or BENCHMARKS:
        print(f"\n== {name}", flush=True)
        results += BENCHMARKS[name]()
    return 0 if all(results) else 1


if __name__ == "__main__":
    sys.exit(main(sys.argv[1:]))
