"""Tests of the installed package. They run in the project's folder, so that paths are as in the docs."""

import subprocess
import sys
from pathlib import Path

import pytest

ROOT = Path(__file__).resolve().parents[2]
EXAMPLES = sorted(path.relative_to(ROOT).as_posix() for path in ROOT.glob("data/**/*.t*"))
EX = "http://example.org/"
PREFIXES = f"""@prefix : <{EX}> . @prefix ty: <urn:typica:vocab:> . @prefix xsd: <http://www.w3.org/2001/XMLSchema#> .
@prefix rdfs: <http://www.w3.org/2000/01/rdf-schema#> . @prefix owl: <http://www.w3.org/2002/07/owl#> .
"""


@pytest.fixture(autouse=True)
def in_the_project(monkeypatch):
    monkeypatch.chdir(ROOT)


def command(*arguments):
    """Runs the command that the wheel installed."""
    program = Path(sys.executable).with_name("typica")
    return subprocess.run([program, *arguments], capture_output=True, text=True, timeout=120)


def script(code):
    """Runs code in an interpreter of its own, and returns what it printed."""
    done = subprocess.run([sys.executable, "-c", code], capture_output=True, text=True, timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout
