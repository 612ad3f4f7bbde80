"""Ontologies as they are published, in the folder that TYPICA_DATA names."""

import gzip
import json
import os
import re
import subprocess
import tarfile
from pathlib import Path

import pytest
from conftest import TYPICA, typica

DATA = Path(os.environ.get("TYPICA_DATA", ""))
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"
pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")


def unpacked(archive, folder):
    with tarfile.open(DATA / archive) as files:
        files.extractall(folder, filter="data")
    return folder


def answers(path, logic):
    """The types, subclasses and subproperties between named terms, and whether `check` finds nothing."""
    lines = typica("materialize", path, "--quiet", "--logic", logic, "--format", "nt").splitlines()
    words = ("#type>", "#subClassOf>", "#subPropertyOf>")
    named = {line for line in lines if "_:" not in line and line.split()[1].endswith(words)}
    # The RDF/XML copies lack the header of the ontology, with its annotations.
    named = {line for line in named if not line.endswith(("#Ontology> .", "#AnnotationProperty> ."))}
    check = subprocess.run([TYPICA, "check", path, "--json", "--logic", logic], capture_output=True, text=True)
    return named, json.loads(check.stdout)["ok"]


def test_every_ontology_loads():
    ontologies = sorted((DATA / "owl").glob("*.ow?.gz"))
    assert len(ontologies) >= 13
    for path in ontologies:
        assert "subClassOf" in typica("materialize", path, "--logic", "el", *["--lenient"] * ("galen" in path.name))


def test_elks_inputs_give_the_same_in_the_functional_syntax(tmp_path):
    inputs = sorted(unpacked("owl/elk-tests.tar.gz", tmp_path).rglob("*.ofn"))
    assert len(inputs) == 71
    for path in inputs:
        assert answers(path, "el") == answers(path.with_suffix(".owl"), "el"), path.name


@pytest.mark.parametrize("name", ["go-extract", "alcdog-500", "alcdog-3500"])
def test_owl_xml_gives_the_same_as_rdf_xml(name):
    owl_xml, rdf_xml = (DATA / f"owl/{name}.{extension}.gz" for extension in ("owx", "owl"))
    assert answers(owl_xml, "el") == answers(rdf_xml, "el")


def test_defaults_rank_the_same_from_owl_xml():
    def sizes(extension):
        levels = json.loads(typica("rank", "--json", DATA / f"owl/alcdog-500.{extension}.gz"))["levels"]
        return {level["rank"]: len(level["defaults"]) for level in levels}

    assert sizes("owx") == sizes("owl")
    assert sum(sizes("owx").values()) >= 170


def test_the_w3c_premises_in_the_functional_syntax_load(tmp_path):
    premises = sorted(unpacked("w3c/owl2.tar.gz", tmp_path).rglob("*.ofn"))
    assert len(premises) >= 21
    for path in premises:
        assert "owl:Ontology" in typica("materialize", path, "--logic", "rdfs")


def peer(path):
    with gzip.open(path, "rt") if path.suffix == ".gz" else path.open() as lines:
        return {tuple(line.split()) for line in lines}


def entailed(path, predicate, *flags, logic="el"):
    """The pairs of distinct IRIs, as the peers' files have them."""
    closed = typica("materialize", path, "--quiet", "--logic", logic, "--format", "nt", *flags)
    pairs = set(re.findall(rf"^<(\S+)> <\S+#{predicate}> <(\S+)>", closed, re.MULTILINE))
    empty = {below for below, above in pairs if above == NOTHING}
    named = {(a, b) for a, b in pairs if a != b and "/owl#" not in a and (b == NOTHING or "/owl#" not in b)}
    return {(a, b) for a, b in named if a not in empty or b == NOTHING}


def test_el_gives_elks_answers_on_its_inputs(tmp_path):
    for path in sorted(unpacked("owl/elk-tests.tar.gz", tmp_path).rglob("*.ofn")):
        subclasses, types = (peer(path.with_suffix(f".{kind}.tsv")) for kind in ("subclasses", "types"))
        if ("INCONSISTENT", "INCONSISTENT") in subclasses:
            assert answers(path, "el")[1] is False, path.name
        else:
            assert entailed(path, "subClassOf") >= subclasses, path.name
            assert entailed(path, "type") >= types, path.name


@pytest.mark.parametrize("name", ["SWEET", "dolce", "galen", "go-extract", "koala", "pato", "pizza", "wine"])
def test_el_gives_all_that_elk_does_and_nothing_that_a_complete_reasoner_denies(name):
    found = entailed(DATA / f"owl/{name}.owl.gz", "subClassOf", "--lenient")
    empty = {below for below, above in found if above == NOTHING}
    assert {pair for pair in peer(DATA / f"owl/{name}.elk.tsv.gz") - found if pair[0] not in empty} == set()
    for complete in (*DATA.glob(f"owl/{name}.hermit.tsv.gz"), *DATA.glob(f"owl/{name}.konclude.tsv.gz")):
        true = peer(complete)
        assert {pair for pair in found - true if (pair[0], NOTHING) not in true} == set()
