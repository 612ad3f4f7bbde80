"""Loads files into sparq and reasons, writing nothing unless asked: sparq_reason.py rdfs|owl FILE [--write]"""

import sys
from pathlib import Path

import sparq

profile, path = sys.argv[1:3]
graph = sparq.Graph.load(Path(path))
graph.reason(profile)
if "--write" in sys.argv:
    print(graph.query_json("SELECT * { ?s ?p ?o }"))
