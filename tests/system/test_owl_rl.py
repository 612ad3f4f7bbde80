"""OWL 2 RL on the W3C's tests and on LUBM, from the folder that TYPICA_DATA names."""

import json
import os
import re
import subprocess
import sys
import tarfile
from pathlib import Path

import pyoxigraph
import pytest
from conftest import ROOT, TYPICA, typica

DATA = Path(os.environ.get("TYPICA_DATA", ""))
pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")


def run(command, premise, *flags):
    arguments = [TYPICA, command, premise, "--logic", "rl", "--base", "urn:test", *flags]
    return subprocess.run(arguments, capture_output=True, text=True)


def follows(premise, conclusion):
    triples = pyoxigraph.parse(path=conclusion, format=pyoxigraph.RdfFormat.RDF_XML, base_iri="urn:test")
    axioms = (quad.triple for quad in triples if quad.object.value != "http://www.w3.org/2002/07/owl#Ontology")
    answer = run("ask", premise, "--goal", "".join(f"{triple} .\n" for triple in axioms))
    assert answer.returncode in (0, 1), answer.stderr
    return answer.returncode == 0


def passes(test, folder):
    premise = folder / test["premise"]
    report = run("materialize", premise, "--format", "nq")
    assert report.returncode == 0, report.stderr
    return (
        ("<urn:typica:vocab:Clash>" in report.stdout) == ("InconsistencyTest" in test["types"])
        and ("conclusion" not in test or follows(premise, folder / test["conclusion"]))
        and ("non_conclusion" not in test or not follows(premise, folder / test["non_conclusion"]))
    )


def test_the_w3c_tests_of_the_profile_pass_but_for_those_that_the_manual_lists(tmp_path):
    with tarfile.open(DATA / "w3c/owl2.tar.gz") as archive:
        archive.extractall(tmp_path, filter="data")
    tests = [test for test in json.loads((tmp_path / "owl2/manifest.json").read_text()) if "RL" in test["profiles"]]
    _, table = (ROOT / "docs/rl.md").read_text().split("| W3C test |")
    listed = set(re.findall(r"`([\w.-]+)`", " ".join(re.findall(r"^\|([^|]*)\|", table, re.MULTILINE))))
    assert len(tests) == 69
    assert {test["name"] for test in tests if not passes(test, tmp_path / "owl2")} == listed


def test_lubms_queries_give_the_published_counts(tmp_path):
    university = tmp_path / "lubm.ttl"
    university.write_bytes(subprocess.check_output([sys.executable, ROOT / "benches/workload.py", "lubm_owl", "1"]))
    queries = [line.split("\t") for line in (DATA / "real/lubm-queries.tsv").read_text().splitlines()]
    assert len(queries) == 14
    for number, rows, query in queries:
        table = typica("query", university, "--logic", "rl", "--results-format", "tsv", "--query", query)
        assert len(table.splitlines()) - 1 == int(rows), f"query {number}"
