"""Known answers on the data in the folder that TYPICA_DATA names."""

import gzip
import json
import os
import re
from pathlib import Path

import pytest
from conftest import typica

DATA = Path(os.environ.get("TYPICA_DATA", ""))
pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")


def in_context(pattern, context, query):
    files = sorted((DATA / "ckrew").glob(pattern))
    rows = typica("query", *files, "--context", context, "--results-format", "csv", "--query", query).split()[1:]
    return {row.split("#")[-1] for row in rows}


def test_ckrews_company():
    models = json.loads(typica("models", "--json", *(DATA / "ckrew/mr-ckr-example-d").glob("*.n3")))
    assert (models["justified"], models["preferred"]) == (8, 1)
    earlier, later = {"Supervisor", "Electronics", "OnSite"}, {"Supervisor", "Robotics", "OnRemote"}
    for year, expected in ((2019, earlier), (2020, later), (2021, later)):
        classes = in_context("mr-ckr-example-d/*.n3", f":local_{year}", "SELECT ?class { :bob a ?class }")
        assert classes - {"NamedIndividual"} == expected


def test_ckrews_workers():
    assert in_context("workers-example-d/*.n3", ":employees2013", "SELECT ?x { ?x a :WorkingNow }") == {"alice", "bob"}


def test_ckrews_modules_in_another_namespace():
    assert in_context("tourism-example-d/*.n3", ":cultural_tourist", "SELECT ?x { ?x a :Interesting }") == {"market"}
    models = json.loads(typica("models", "--json", *(DATA / "ckrew/nixon-example-d").glob("*.n3")))
    assert models["preferred"] == 2


@pytest.mark.parametrize("extension", ["n3", "trig"])
def test_ckrews_tourism(extension):
    assert len(in_context(f"tourism-demo/*.{extension}", ":volley_fan_01", "SELECT ?x { ?x a :PreferredTeam }")) == 3


def subsumptions(name):
    closed = typica("materialize", DATA / "real" / name, "--logic", "el", "--format", "nt")
    return set(re.findall(r"^(<\S+>) <\S+#subClassOf> (<\S+>)", closed, re.MULTILINE))


def test_galen_and_the_gene_ontology_classify_as_in_elk():
    with gzip.open(DATA / "real/galen-el.elk.txt.gz", "rt") as pairs:
        assert subsumptions("galen-el.nt.gz") ^ {tuple(line.split()) for line in pairs} == set()
    assert len(subsumptions("go-2013.owl.gz")) == 479_236
