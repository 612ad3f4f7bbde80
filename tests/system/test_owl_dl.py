"""OWL 2 DL on the W3C's tests and on published ontologies, from the folder that TYPICA_DATA names."""

import json
import os
import re
import subprocess

import pytest
from conftest import ROOT, TYPICA
from test_owl_files import DATA, entailed, peer, unpacked

pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")
SECONDS = "10"
DECLARATION = re.compile(r"#type> \S+#(Ontology|Class|Datatype|NamedIndividual|(Object|Datatype|Annotation)Property)>")


def run(command, premise, *flags):
    arguments = [TYPICA, command, premise, "--logic", "dl", "--base", "urn:test", "--timeout", SECONDS, *flags]
    return subprocess.run(arguments, capture_output=True, text=True)


def axioms(path):
    """Declarations and annotations mean nothing under the direct semantics."""
    lines = run("materialize", path, "--view", "asserted", "--format", "nt").stdout
    annotating = re.findall(r"^(\S+) \S+#type> \S+#AnnotationProperty>", lines, re.MULTILINE)
    annotating.append("<http://www.w3.org/2000/01/rdf-schema#comment>")
    return [line for line in lines.splitlines() if not DECLARATION.search(line) and line.split()[1] not in annotating]


def outcome(test, folder):
    premise = folder / test["premise"]
    runs = [check := run("check", premise, "--json")]
    problems = {problem["kind"] for problem in json.loads(check.stdout or "{}").get("findings", [])}
    is_right = bool(problems & {"clash", "no-model"}) == ("InconsistencyTest" in test["types"])
    for key, status in (("conclusion", 0), ("non_conclusion", 1)):
        if key in test and (goal := axioms(folder / test[key])):
            runs.append(run("ask", premise, "--goal", "\n".join(goal)))
            is_right &= runs[-1].returncode == status
    if any(it.returncode > 1 for it in runs):
        return "no answer"
    return "right" if is_right else "warned" if "outside the logic" in check.stderr else "wrong"


def test_the_w3c_tests_pass_but_for_those_that_the_manual_lists(tmp_path):
    folder = unpacked("w3c/owl2.tar.gz", tmp_path) / "owl2"
    tests = json.loads((folder / "manifest.json").read_text())
    outcomes = {
        it["name"]: outcome(it, folder) for it in tests if "DL" in it["species"] and "DIRECT" in it["semantics"]
    }
    others = {name: found for name, found in outcomes.items() if found != "right"}
    assert len(outcomes) == 263
    assert "wrong" not in others.values(), others
    _, table = (ROOT / "docs/dl.md").read_text().split("| W3C test |")
    assert set(others) == set(re.findall(r"`([\w.-]+)`", " ".join(re.findall(r"^\|([^|]*)\|", table, re.MULTILINE))))


@pytest.mark.parametrize("name", ["SWEET", "dolce", "galen", "koala", "pato", "pizza", "wine"])
def test_the_subsumptions_are_those_of_hermit_or_konclude(name):
    [complete] = (*DATA.glob(f"owl/{name}.hermit.tsv.gz"), *DATA.glob(f"owl/{name}.konclude.tsv.gz"))
    assert entailed(DATA / f"owl/{name}.owl.gz", "subClassOf", "--lenient", logic="dl") == peer(complete)
