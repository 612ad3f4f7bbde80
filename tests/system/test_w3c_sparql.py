"""The W3C's SPARQL query suites, from the folder that TYPICA_DATA names."""

import os
import re
import subprocess
import tarfile
from pathlib import Path

import pyoxigraph as ox
import pytest
from conftest import TYPICA

DATA = Path(os.environ.get("TYPICA_DATA", ""))
pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")

PREFIXES = {
    "mf": "http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#",
    "qt": "http://www.w3.org/2001/sw/DataAccess/tests/test-query#",
    "rs": "http://www.w3.org/2001/sw/DataAccess/tests/result-set#",
    "rdf": "http://www.w3.org/1999/02/22-rdf-syntax-ns#",
}
LISTS = ["sparql10/manifest-evaluation.ttl", "sparql10/manifest-syntax.ttl", "sparql11/manifest-sparql11-query.ttl"]


def path_of(iri):
    return Path(iri.value.removeprefix("file://"))


def parse(path, graph=None):
    quads = ox.parse(path=path, base_iri=path.as_uri(), rename_blank_nodes=True)
    return [ox.Quad(*quad.triple, graph) for quad in quads]


class Graph:
    def __init__(self, quads):
        self.store = ox.Store()
        self.store.extend(quads)

    def select(self, pattern, **bound):
        values = " ".join(f"VALUES ?{name} {{ {value} }}" for name, value in bound.items())
        return list(self.store.query(f"SELECT * {{ {values} {pattern} }}", prefixes=PREFIXES))


def canonical(quads):
    """Up to the labels of blank nodes and, since a store keeps only their values, the spelling of numbers."""
    dataset = ox.Dataset(Graph(quads).store)
    dataset.canonicalize(ox.CanonicalizationAlgorithm.UNSTABLE)
    return set(dataset)


def table(rows, is_ordered):
    quads = []
    for position, row in enumerate(rows):
        node = ox.BlankNode()
        cells = {**row, "-row": ox.Literal(position if is_ordered else 0)}
        quads += [ox.Quad(node, ox.NamedNode(f"urn:x:{name}"), value) for name, value in cells.items()]
    return canonical(quads)


def read_results(results, is_ordered):
    if isinstance(results, ox.QueryBoolean):
        return bool(results)
    names = [variable.value for variable in results.variables]
    rows = ({name: row[name] for name in names if row[name] is not None} for row in results)
    return table((row for row in rows if "urn:typica:" not in str(row)), is_ordered)


def expected(path, is_ordered):
    if path.suffix in (".srx", ".srj"):
        return read_results(ox.parse_query_results(path=path), is_ordered)
    graph = Graph(parse(path))
    if not graph.select("?set a rs:ResultSet"):
        return canonical(parse(path))
    if answers := graph.select("?set rs:boolean ?answer"):
        return answers[0]["answer"].value == "true"
    rows = {}
    pattern = """?set rs:solution ?row OPTIONAL { ?row rs:index ?n }
        OPTIONAL { ?row rs:binding [ rs:variable ?k ; rs:value ?v ] }"""
    for cell in sorted(graph.select(pattern), key=lambda cell: int(cell["n"].value) if cell["n"] else 0):
        rows.setdefault(cell["row"], {}).update({cell["k"].value: cell["v"]} if cell["k"] else {})
    return table(rows.values(), is_ordered)


def run(query, quads, *flags):
    arguments = [TYPICA, "query", "-", "--input-format", "nq", "--logic", "rdfs", "--view", "asserted", *flags]
    data = ox.serialize(quads, format=ox.RdfFormat.N_QUADS)
    return subprocess.run(
        [*arguments, "--query-file", query, "--base", query.as_uri()], input=data, capture_output=True
    )


def passes(manifest, test):
    if "Syntax" in test["kind"].value:
        answer = run(path_of(test["action"]), [])
        return (answer.returncode == 2 and b"the query failed" not in answer.stderr) == (
            "Negative" in test["kind"].value
        )
    files = {
        name: [row["file"] for row in manifest.select(f"?test mf:action/qt:{name} ?file", test=test["test"])]
        for name in ("query", "data", "graphData")
    }
    query = path_of(files["query"][0])
    text = re.sub(r"(?m)^\s*#.*", "", query.read_text())
    files["graphData"] += [
        ox.NamedNode((query.parent / name).as_uri()) for name in re.findall(r"FROM (?:NAMED )?<(.*?)>", text)
    ]
    quads = [quad for file in files["data"] for quad in parse(path_of(file))]
    quads += [quad for file in set(files["graphData"]) for quad in parse(path_of(file), file)]
    is_ordered = query.parent.name in ("sort", "solution-seq")
    if re.search(r"(?i)\bconstruct\b", text):
        answer = run(query, quads, "--format", "nt")
        found = answer.returncode == 0 and canonical(ox.parse(answer.stdout, format=ox.RdfFormat.N_TRIPLES))
    else:
        answer = run(query, quads, "--results-format", "json")
        results = answer.returncode < 2 and ox.parse_query_results(answer.stdout, format=ox.QueryResultsFormat.JSON)
        found = answer.returncode < 2 and read_results(results, is_ordered)
    return answer.returncode < 2 and found == expected(path_of(test["result"]), is_ordered)


def outcomes(folder):
    includes = "?list mf:include/rdf:rest*/rdf:first ?file"
    entries = """?list mf:entries/rdf:rest*/rdf:first ?test .
        ?test a ?kind ; mf:action ?action OPTIONAL { ?test mf:result ?result }"""
    for path in (path_of(row["file"]) for name in LISTS for row in Graph(parse(folder / name)).select(includes)):
        manifest = Graph(parse(path))
        for test in manifest.select(entries):
            yield f"{path.parent.relative_to(folder)}/{test['test'].value.split('#')[-1]}", passes(manifest, test)


def test_only_the_listed_tests_fail(tmp_path):
    with tarfile.open(DATA / "w3c/sparql.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    results = dict(outcomes(tmp_path))
    lines = Path(__file__).with_name("w3c_sparql_failures.txt").read_text().splitlines()
    assert len(results) > 700
    assert {name for name, passed in results.items() if not passed} == {
        line for line in lines if line and line[0] != "#"
    }
