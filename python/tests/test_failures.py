"""Errors, hostile input, Ctrl-C, threads and forks."""

import contextlib
import pickle
import random
import signal
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from conftest import EX, EXAMPLES, PREFIXES, ROOT, command, script
from rdflib import Graph, Literal, URIRef

import typica

PENGUINS = "data/penguins.ttl"
ENDLESS = "SELECT (COUNT(*) AS ?n) { " + " ".join(f"?s{n} ?p{n} ?o{n} ." for n in range(12)) + " }"
pytestmark = pytest.mark.filterwarnings("ignore::typica.TypicaWarning")


def test_an_error_has_its_place(tmp_path):
    path = tmp_path / "bad.ttl"
    path.write_text("\n<urn:ex:a> a oops .")
    with pytest.raises(typica.InputError) as caught:
        typica.materialize(path)
    for error in (caught.value, pickle.loads(pickle.dumps(caught.value))):
        assert (error.file, error.line, error.column) == (str(path), 2, 14)
        assert f"error: {error}\n" == command("check", path).stderr
    with pytest.raises(typica.InputError) as caught:
        typica.materialize(PENGUINS).query("SELECT *\n{ ?s }")
    assert (caught.value.file, caught.value.line) == (None, 2)


def test_a_missing_file_is_also_pythons_own_error():
    with pytest.raises(FileNotFoundError) as caught:
        typica.materialize("absent.ttl")
    error = pickle.loads(pickle.dumps(caught.value))
    assert isinstance(error, typica.Error) and error.file == "absent.ttl" and "absent.ttl" in str(error)


@pytest.mark.parametrize(
    ("call", "error", "words"),
    [
        (lambda: typica.materialize(), typica.InputError, "no input"),
        (lambda: typica.materialize(PREFIXES), typica.InputError, "data="),
        (lambda: typica.materialize(PENGUINS, logic="owl"), typica.InputError, "one of auto, rdfs"),
        (lambda: typica.materialize(PENGUINS, format="doc"), typica.InputError, "not a known format"),
        (lambda: typica.materialize(PENGUINS, slack=-1), typica.InputError, "slack must be from 0"),
        (lambda: typica.materialize(PENGUINS, timeout=float("nan")), typica.InputError, "seconds"),
        (lambda: typica.materialize(PENGUINS, max_derived=1), typica.LimitError, "max-derived"),
        (lambda: typica.materialize(PENGUINS, max_nesting=sys.maxsize), typica.LimitError, "no room"),
        (lambda: typica.materialize(PENGUINS, timeout=1).query(ENDLESS), typica.LimitError, "timeout"),
        (lambda: typica.materialize("data/catalogue.ttl", logic="rdfs", complete=True), typica.InputError, "outside"),
        (lambda: typica.materialize(data="<urn:a> <urn:p> '\ud800' ."), typica.InputError, "surrogate"),
        (lambda: typica.materialize(PENGUINS).ask("\ud800"), typica.InputError, "surrogate"),
        (
            lambda: typica.expand(Graph().add((URIRef(EX), URIRef(EX), Literal("\ud800")))),
            typica.InputError,
            "surrogate",
        ),
        (lambda: typica.materialize("a\0b"), typica.IoError, "NUL"),
        (lambda: typica.materialize(PENGUINS).write("absent/all.ttl"), typica.IoError, "absent"),
        (lambda: typica.materialize(PENGUINS).write("all.ttl.gz"), typica.InputError, "gzip.open"),
        (lambda: typica.materialize(PENGUINS).draw(max_nodes=1).to_svg(), typica.LimitError, "max_nodes"),
        (lambda: typica.materialize(PENGUINS).models(), typica.InputError, "needs the logic contexts"),
        (lambda: typica.materialize(PENGUINS, timout=1), TypeError, "did you mean timeout"),
        (lambda: typica.materialize(PENGUINS, lenient="no"), TypeError, "lenient must be a bool"),
        (lambda: typica.materialize([PENGUINS]), TypeError, "not list"),
        (lambda: typica.expand(PENGUINS), TypeError, "not str"),
    ],
)
def test_failures_are_typed_and_say_why(call, error, words):
    with pytest.raises(error, match=words):
        call()


def test_input_with_no_model_can_still_be_checked():
    text = f"{PREFIXES} :A owl:disjointWith :B . :x a :A, :B ."
    with pytest.raises(typica.NoModelError):
        typica.materialize(data=text, logic="weighted")
    assert not typica.materialize(data=text, logic="weighted", require_model=False).check().ok


def test_mutated_input_gives_a_result_or_an_error():
    rng, texts, results = random.Random(0), [(ROOT / path).read_bytes() for path in EXAMPLES], 0
    for _ in range(300):
        text = bytearray(rng.choice(texts))
        start, other = rng.randrange(len(text)), rng.randrange(len(text))
        text[start : start + rng.randrange(8)] = rng.choice([rng.randbytes(2), text[other : other + 20]])
        with contextlib.suppress(typica.InputError, typica.NoModelError):
            assert len(typica.materialize(data=text, lenient=True).to_rdflib()) > 0
            results += 1
    assert results > 50


def test_deep_input_does_not_crash_even_a_thread_with_a_small_stack():
    code = f"""
import threading, typica
prefixes = {PREFIXES!r}
def work():
    for depth in (1500, 100_000):
        try:
            result = typica.materialize(data=prefixes + ":a :p " + "<<( :a :p " * depth + "1" + " )>>" * depth + " .")
            print(result.query("SELECT ?o {{ :a :p ?o }}")[0]["o"].value.count("<<("), len(result.to_rdflib()) > depth)
            result.query("ASK " + "{{" * 100_000 + "}}" * 100_000)
        except typica.LimitError:
            print("limit")
    link = ":C%d rdfs:subClassOf [ owl:onProperty :p ; owl:allValuesFrom :C%d ] . :x%d :p :x%d ."
    chain = "".join(link % (n, n + 1, n, n + 1) for n in range(700))
    explanation = typica.materialize(data=prefixes + chain + " :x0 a :C0 .", logic="rl").explain(":x700 a :C700")
    print(explanation.holds, ":x0" in explanation._repr_html_())
threading.stack_size(1 << 20)
threading.Thread(target=work).start()
"""
    assert script(code).split() == ["1500", "True", "limit", "limit", "True", "True"]


def test_long_work_lets_other_threads_run_and_ends_on_ctrl_c():
    code = f"""
import os, signal, threading, typica
signal.signal(signal.SIGINT, signal.default_int_handler)
result = typica.materialize({PENGUINS!r})
endless, _ = os.pipe()
for work in (lambda: result.query({ENDLESS!r}), lambda: typica.materialize(f"/dev/fd/{{endless}}")):
    try:
        threading.Timer(0.2, os.kill, (os.getpid(), signal.SIGINT)).start()
        work()
    except KeyboardInterrupt:
        print(result.ask(":tweety a :Flier"))
"""
    assert script(code) == "True\nTrue\n"


def test_the_command_ends_on_ctrl_c():
    arguments = [sys.executable, "-m", "typica", "serve", PENGUINS, "--bind", "127.0.0.1:0"]
    with subprocess.Popen(
        arguments, stderr=subprocess.PIPE, text=True, preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL)
    ) as server:
        next(line for line in server.stderr if "listening" in line)
        server.send_signal(signal.SIGINT)
        assert server.wait(60) in (0, -signal.SIGINT)


def test_threads_share_a_result():
    result, start = typica.materialize(PENGUINS), threading.Barrier(8)

    def fliers(_):
        start.wait()
        return len(result.query("SELECT ?x { ?x a :Flier }"))

    with ThreadPoolExecutor(8) as pool:
        assert set(pool.map(fliers, range(64))) == {2}


def test_a_forked_process_reasons_too():
    code = f"""
import multiprocessing, typica
text = {PREFIXES!r} + ":A rdfs:subClassOf :B .\\n" + "".join(f":x{{n}} a :A .\\n" for n in range(60_000))
def members(logic):
    return len(typica.materialize(data=text, logic=logic).query("SELECT * " + "{{" * 40 + "?x a :B" + "}}" * 40))
members("rl")
with multiprocessing.get_context("fork").Pool(2) as pool:
    print(pool.map(members, ["rdfs", "rl"]))
"""
    assert script(code) == "[60000, 60000]\n"
