"""The store against a full run and against plain oxigraph, and the stream against the batch."""

import json
import re
import shutil
import statistics
import subprocess
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from http.client import HTTPConnection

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

Post = Callable[[str, str], bytes]


@contextmanager
def endpoint(command: Command) -> Iterator[Post]:
    with subprocess.Popen([*command, "--quiet", "--bind", "127.0.0.1:0"], stderr=subprocess.PIPE, text=True) as server:
        assert server.stderr
        connection = next(found[1] for line in server.stderr if (found := re.match("listening on http://(.*)/", line)))

        def post(route: str, text: str) -> bytes:
            client = HTTPConnection(connection)
            client.request("POST", f"/{route}", UB + text, {"Content-Type": f"application/sparql-{route}"})
            response = client.getresponse()
            body = response.read()
            assert response.status < 300, body
            return body

        try:
            yield post
        finally:
            server.kill()


def seconds(work: Callable[[], object]) -> float:
    started = time.perf_counter()
    work()
    return time.perf_counter() - started


def one_triple(number: int) -> str:
    return f"INSERT DATA {{ <urn:new:{number}> ub:headOf {DEPARTMENT} }}"


def queries(post: Post, plain: pyoxigraph.Store) -> list[bool]:
    def on_plain(text: str) -> bytes:
        results = plain.query(UB + text)
        assert isinstance(results, pyoxigraph.QuerySolutions)
        return results.serialize(format=pyoxigraph.QueryResultsFormat.JSON) or b""

    def rows(reply: bytes) -> list[str]:
        return sorted(json.dumps(row, sort_keys=True) for row in json.loads(reply)["results"]["bindings"])

    exchange = statistics.median(seconds(lambda: post("query", "ASK {}")) for _ in range(51))
    print(f"typica's times include an HTTP exchange, which takes {exchange * 1000:.1f} ms, and oxigraph's do not")

    def compare(name: str, text: str) -> tuple[bool, float, float]:
        expected = rows(on_plain(text))
        is_same = agree(f"{len(expected)} rows, {name}", rows(post("query", text)), expected)
        rounds = [(seconds(lambda: post("query", text)), seconds(lambda: on_plain(text))) for _ in range(ROUNDS)]
        ours, theirs = (statistics.median(times) for times in zip(*rounds, strict=True))
        print(f"       typica {ours * 1000:.1f} ms, oxigraph {theirs * 1000:.1f} ms: {ours / theirs:.2f}", flush=True)
        return is_same, ours, theirs

    same, ours, theirs = zip(*(compare(name, text) for name, text in QUERIES.items()), strict=True)
    return [*same, verdict("all queries, typica / oxigraph", sum(ours) / sum(theirs), at_most=1.5)]


def store() -> list[bool]:
    """Needs a binary with the feature rocksdb."""
    path, ours, theirs = workload("lubm", 10), WORK / "typica.db", WORK / "oxigraph.db"
    for folder in (ours, theirs):
        shutil.rmtree(folder, ignore_errors=True)
    batch = race({"materialize to a file": materialize(path)})["materialize to a file"]
    plain = pyoxigraph.Store(theirs)
    plain.bulk_load(path=OUTPUT, format=pyoxigraph.RdfFormat.N_TRIPLES)
    plain.optimize()
    load = race({"load into a store": [TYPICA, "load", "--store", ours, path]}, rounds=1)["load into a store"]
    with endpoint([TYPICA, "serve", "--store", ours, "--allow-updates"]) as post:
        results = queries(post, plain)
        served = statistics.median(seconds(lambda: post("update", one_triple(n))) for n in range(101))  # noqa: B023
    updates: list[Command] = [
        [TYPICA, "update", "--store", ours, "--update", UB + one_triple(-n)] for n in range(1, 12)
    ]
    command = statistics.median(run(update).seconds for update in updates)
    print(f"one triple: {served * 1000:.2f} ms through the endpoint, {command * 1000:.0f} ms as a command")
    return [
        *results,
        verdict("update through the endpoint / materialize to a file", served / batch.seconds, at_most=0.01),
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
