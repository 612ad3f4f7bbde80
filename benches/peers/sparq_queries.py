"""Times queries in sparq as benches/queries.rs does in typica: sparq_queries.py rdfs|owl FILE QUERIES [--once]"""

import json
import statistics
import sys
import time
from pathlib import Path

import sparq

profile, path, queries = sys.argv[1:4]
graph = sparq.Graph.load(Path(path))
graph.reason(profile)
for query in Path(queries).read_text().splitlines():
    if "--once" in sys.argv:
        print(graph.query_json(query))
        continue
    times = []
    for _ in range(9):
        started = time.perf_counter()
        rows = graph.query_json(query)
        times.append(time.perf_counter() - started)
    print(len(json.loads(rows)["results"]["bindings"]), statistics.median(times))
