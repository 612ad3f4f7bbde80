"""Ontologies as they are published, in the folder that TYPICA_DATA names."""

import json
import os
import subprocess
import tarfile
from pathlib import Path

import pytest
from conftest import TYPICA, typica

DATA = Path(os.environ.get("TYPICA_DATA", ""))
pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")


def unpacked(archive, folder):
    with tarfile.open(DATA / archive) as files:
        files.extractall(folder, filter="data")
    return folder


def answers(path, logic):
    """The types, subclasses and subproperties between named terms, and whether `check` finds nothing."""
    lines = typica("materialize", path, "--quiet", "--logic", logic, "--format", "nt").splitlines()
    words = ("#type>", "#subClassOf>", "#subPropertyOf>")
    named = {
        line for line in lines if "_:" not in line and line.split()[1].endswith(words) and "#Ontology>" not in line
    }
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
