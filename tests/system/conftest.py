"""Tests with other programs: rdflib, pyoxigraph, Chromium and Spark. TYPICA names a binary with the feature rocksdb."""

import os
import re
import subprocess
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
TYPICA = os.environ.get("TYPICA", str(ROOT / "target/release/typica"))
PREFIXES = """@prefix : <http://example.org/> . @prefix ty: <urn:typica:vocab:> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
"""
BIRDS = f"""{PREFIXES}
:Bird ty:sc_t :Flier . :Penguin rdfs:subClassOf :Bird ; owl:disjointWith :Flier . :tweety a :Bird . :pingu a :Penguin .
"""


def typica(*arguments, stdin=None):
    return subprocess.run([TYPICA, *arguments], input=stdin, stdout=subprocess.PIPE, text=True, check=True).stdout


@pytest.fixture
def serve():
    """Starts servers, gives each one's URL, and stops them afterwards."""
    servers = []

    def start(*arguments):
        command = [TYPICA, "serve", "--quiet", "--bind", "127.0.0.1:0", *arguments]
        servers.append(subprocess.Popen(command, stderr=subprocess.PIPE, text=True))
        return next(found[1] for line in servers[-1].stderr if (found := re.match(r"listening on (\S+)", line)))

    yield start
    for server in servers:
        server.kill()
        server.communicate()
