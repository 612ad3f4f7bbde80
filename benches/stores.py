"""The store against a full run and against plain oxigraph, and the stream against the batch."""

import json
import re
import shutil
import statistics
import subprocess
import time
import zlib
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection
from pathlib import Path

import pyoxigraph
from harness import OUTPUT, ROUNDS, TYPICA, WORK, Command, agree, data, materialize, race, run, verdict, workload

UB = "PREFIX ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#> "
DEPARTMENT = "<http://www.Department0.University0.edu>"
# After LUBM's queries 1, 2, 4, 5, 6, 8 and 9.
QUERIES = {
    "one course": f"SELECT ?x {{ ?x a ub:GraduateStudent ; ub:takesCourse {DEPARTMENT[:-1]}/GraduateCourse0> }}",
    "triangle of degrees": """SELECT * { ?x a ub:GraduateStudent ; ub:memberOf ?z ; ub:undergraduateDegreeFrom ?y .
        ?z a ub:Department ; ub:subOrganizationOf ?y . ?y a ub:University }""",
    "star": f"SELECT * {{ ?x a ub:Professor ; ub:worksFor {DEPARTMENT} ; ub:name ?n ; ub:emailAddress ?e }}",
    "members": f"SELECT ?x {{ ?x a ub:Person ; ub:memberOf {DEPARTMENT} }}",
    "all students": "SELECT ?x { ?x a ub:Student }",
    "one university": """SELECT * { ?x a ub:Student ; ub:memberOf ?y ; ub:emailAddress ?e .
        ?y a ub:Department ; ub:subOrganizationOf <http://www.University0.edu> }""",
    "triangle of courses": """SELECT * { ?x a ub:Student ; ub:advisor ?y ; ub:takesCourse ?z .
        ?y a ub:Faculty ; ub:teacherOf ?z . ?z a ub:Course }""",
}

SHAPES = {
    "OPTIONAL, one department": f"""SELECT * {{ ?x ub:memberOf {DEPARTMENT} ; ub:name ?n
        OPTIONAL {{ ?x ub:advisor ?a . ?a ub:emailAddress ?e }} }}""",
    "OPTIONAL, all graduates": "SELECT * { ?x a ub:GraduateStudent OPTIONAL { ?x ub:teachingAssistantOf ?c } }",
    "VALUES": "SELECT * {{ VALUES ?x {{ {} }} ?x ub:name ?n ; ub:takesCourse ?c }}".format(
        " ".join(f"<http://www.Department{n % 15}.University{n % 10}.edu/GraduateStudent{n // 6}>" for n in range(500))
    ),
    "path from a name": "SELECT * { ?x ub:name 'UndergraduateStudent7' ; ub:memberOf/ub:subOrganizationOf+ ?o }",
    "path to a university": "SELECT * { ?x ub:worksFor/ub:subOrganizationOf* <http://www.University3.edu> }",
}

Post = Callable[[str, str], bytes]


@contextmanager
def served(command: Command) -> Iterator[tuple[subprocess.Popen[str], str]]:
    """A running server, and its address."""
    with subprocess.Popen([*command, "--quiet", "--bind", "127.0.0.1:0"], stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        try:
            yield server, next(m[1] for line in server.stderr if (m := re.match("listening on http://(.*)/", line)))
        finally:
            server.terminate()


@contextmanager
def endpoint(command: Command) -> Iterator[Post]:
    with served(command) as (_, address):

        def post(route: str, text: str) -> bytes:
            client = HTTPConnection(address)
            client.request("POST", f"/{route}", UB + text, {"Content-Type": f"application/sparql-{route}"})
            response = client.getresponse()
            body = response.read()
            assert response.status < 300, body
            return body

        yield post


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def one_triple(number: int) -> str:
    return f"INSERT DATA {{ <urn:new:{number}> ub:headOf {DEPARTMENT} }}"


def queries(post: Post, plain: pyoxigraph.Store, texts: dict[str, str]) -> tuple[list[bool], list[float]]:
    """Whether each gives the same rows, and the ratio of its times."""

    def on_plain(text: str) -> bytes:
        results = plain.query(UB + text)
        assert isinstance(results, pyoxigraph.QuerySolutions)
        return results.serialize(format=pyoxigraph.QueryResultsFormat.JSON) or b""

    def rows(reply: bytes) -> list[str]:
        return sorted(json.dumps(row, sort_keys=True) for row in json.loads(reply)["results"]["bindings"])

    exchange = statistics.median(seconds(lambda: post("query", "ASK {}")) for _ in range(51))
    print(f"typica's times include an HTTP exchange, which takes {exchange * 1000:.1f} ms, and oxigraph's do not")

    def compare(name: str, text: str) -> tuple[bool, float]:
        expected = rows(on_plain(text))
        is_same = agree(f"{len(expected)} rows, {name}", rows(post("query", text)), expected)
        rounds = [(seconds(lambda: post("query", text)), seconds(lambda: on_plain(text))) for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
        print(f"       typica {ours * 1000:.1f} ms, oxigraph {theirs * 1000:.1f} ms: {ours / theirs:.2f}", flush=True)
        return is_same, ours / theirs

    same, ratios = zip(*(compare(name, text) for name, text in texts.items()), strict=True)
    return list(same), list(ratios)


def plain_store() -> pyoxigraph.Store:
    """Oxigraph on disk, with the last output as its default graph."""
    shutil.rmtree(WORK / "oxigraph.db", ignore_errors=True)
    plain = pyoxigraph.Store(WORK / "oxigraph.db")
    plain.bulk_load(path=OUTPUT, format=pyoxigraph.RdfFormat.N_TRIPLES)
    plain.optimize()
    return plain


def no_store() -> Path:
    shutil.rmtree(WORK / "typica.db", ignore_errors=True)
    return WORK / "typica.db"


def graphs() -> list[bool]:
    """The data is dealt out to three graphs by subject, and one triple in a hundred is in a second graph too."""
    path, quads, ours = workload("lubm", 10), WORK / "three-graphs.nq", no_store()
    with quads.open("w") as out:
        for number, quad in enumerate(pyoxigraph.parse(path=path)):
            first = zlib.crc32(quad.subject.value.encode() if isinstance(quad.subject, pyoxigraph.NamedNode) else b"")
            copies = range(2 if number % 100 == 0 else 1)
            out.writelines(f"{quad.triple} <urn:part:{(first + copy) % 3}> .\n" for copy in copies)
    run(materialize(path))
    plain = plain_store()
    run([TYPICA, "load", "--store", ours, quads])
    print("with --no-index:")
    with endpoint([TYPICA, "serve", "--store", ours, "--no-index"]) as post:
        same_on_disk, _ = queries(post, plain, SHAPES)
    started = time.perf_counter()
    with endpoint([TYPICA, "serve", "--store", ours, "--allow-updates"]) as post:
        print(f"indexed, which took {time.perf_counter() - started:.1f} s:")
        same, ratios = queries(post, plain, SHAPES)
    return [*same_on_disk, *same, verdict("the worst query, typica / oxigraph", max(ratios), at_most=1.5)]


def loads() -> list[bool]:
    first, second = workload("lubm", 10), WORK / "lubm-others.ttl"
    second.write_text(re.sub(r"(www\.(?:Department\d+\.)?University)", r"\1X", first.read_text()))
    times = []
    for _ in range(3):
        folder = no_store()
        timings = [run([TYPICA, "load", "--store", folder, path]) for path in (first, second)]
        times.append([timing.seconds for timing in timings])
    for timing in timings:
        print(timing.errors.splitlines()[-2], f"{timing.peak_bytes / 1e6:.0f} MB")
    earlier, later = (statistics.median(column) for column in zip(*times, strict=True))
    return [verdict(f"second load / first, {later:.1f} s and {earlier:.1f} s", later / earlier, at_most=2)]


def store() -> list[bool]:
    """Needs a binary with the feature rocksdb."""
    path, ours = workload("lubm", 10), no_store()
    batch = race({"materialize to a file": materialize(path)})["materialize to a file"]
    plain = plain_store()
    load = race({"load into a store": [TYPICA, "load", "--store", ours, path]}, rounds=1)["load into a store"]
    with endpoint([TYPICA, "serve", "--store", ours, "--allow-updates"]) as post:
        same, ratios = queries(post, plain, QUERIES)
        posted = statistics.median(seconds(lambda: post("update", one_triple(n))) for n in range(101))  # noqa: B023
    updates: list[Command] = [
        [TYPICA, "update", "--store", ours, "--update", UB + one_triple(-n)] for n in range(1, 12)
    ]
    command = statistics.median(run(update).seconds for update in updates)
    print(f"one triple: {posted * 1000:.2f} ms through the endpoint, {command * 1000:.0f} ms as a command")
    return [
        *same,
        verdict("queries, typica / oxigraph, geometric mean", statistics.geometric_mean(ratios), at_most=1.5),
        verdict("update through the endpoint / materialize to a file", posted / batch.seconds, at_most=0.01),
        verdict("update as a command / load into a store", command / load.seconds, at_most=0.01),
    ]


def stream() -> list[bool]:
    path = workload("lubm", 300)
    schema = data("real/lubm-schema.nt")
    commands: dict[str, Command] = {
        "materialize, lubm 300": [TYPICA, "materialize", path, "--format", "nq"],
        "stream, lubm 300": [TYPICA, "stream", "--schema", schema, path, "--format", "nq", "--memory", "512M"],
    }
    batch, streamed = race(commands, rounds=3, warm_bytes=12 << 30).values()
    counts = [re.findall(r"read ([\d,]+) triples.*derived ([\d,]+)", timing.errors)[0] for timing in (batch, streamed)]
    return [
        agree(f"{counts[0][0]} triples read and {counts[0][1]} derived", *counts),
        verdict("triples per second, stream / materialize", batch.seconds / streamed.seconds, at_least=0.5),
        verdict("peak MiB of stream", streamed.peak_bytes / 2**20, at_most=512),
    ]
