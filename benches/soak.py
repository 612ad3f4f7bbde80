"""A server on loopback under clients that mix good, malformed and runaway queries with updates. It needs Linux."""

import os
import random
import re
import statistics
import time
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection
from pathlib import Path

import pyoxigraph
from harness import OUTPUT, TYPICA, WORK, agree, run, verdict, workload
from stores import DEPARTMENT, QUERIES, UB, no_store, served

CLIENTS = 32
SECONDS = int(os.environ.get("TYPICA_SOAK_SECONDS", "120"))
CAP = 2_000_000_000

SCHEMA = """@prefix : <urn:soak:> . :Bird <urn:typica:vocab:sc_t> :Flier .
:Penguin <http://www.w3.org/2000/01/rdf-schema#subClassOf> :Bird ; <http://www.w3.org/2002/07/owl#disjointWith> :Flier .
:counter :is 0 ."""
GOOD = [QUERIES[name] for name in ("one course", "star", "members", "all students")]
MALFORMED = ["SELEKT", "SELECT * { ?s ?p", "ASK { nothing:here ?p ?o }", "ASK { ?s ?p '\\u" + "{" * 50]
RUNAWAY = [
    "SELECT * { ?a ub:name ?b . ?c ub:takesCourse ?d } ORDER BY ?b ?d",
    "SELECT DISTINCT ?a ?c { ?a ub:name ?b . ?c ub:advisor ?d } OFFSET 1000000000",
    "SELECT (COUNT(*) AS ?n) { ?a ?b ?c . ?d ?e ?f . ?g ?h ?i }",
    "SELECT (GROUP_CONCAT(?b) AS ?all) { ?a ub:emailAddress ?b . ?c ub:name ?d }",
]
COUNT = """DELETE { :counter :is ?n } INSERT { :counter :is ?m } WHERE { :counter :is ?n BIND(?n + 1 AS ?m) } ;"""


class Client:
    def __init__(self, number: int, address: str) -> None:
        self.number, self.address, self.random = number, address, random.Random(number)
        self.connection = HTTPConnection(address)
        self.outcomes: Counter[str] = Counter()
        self.birds: list[str] = []

    def send(self, route: str, text: str, connection: HTTPConnection) -> None:
        connection.request("POST", f"/{route}", UB + text, {"Content-Type": f"application/sparql-{route}"})

    def post(self, kind: str, route: str, text: str) -> int:
        self.send(route, text, self.connection)
        response = self.connection.getresponse()
        body = response.read()
        flag = re.search(rb"--[a-z-]+", body) if response.status == 503 else None
        self.outcomes[f"{kind} {response.status}{' ' + flag[0].decode() if flag else ''}"] += 1
        return response.status

    def update(self) -> None:
        bird, kind = f"urn:soak:bird-{self.number}-{self.outcomes.total()}", self.random.choice(["Bird", "Penguin"])
        if (
            self.post("update", "update", f"{COUNT} INSERT DATA {{ <{bird}> a :{kind} ; ub:headOf {DEPARTMENT} }}")
            == 204
        ):
            self.birds.append(bird)

    def leave(self) -> None:
        connection = HTTPConnection(self.address)
        self.send("query", self.random.choice(RUNAWAY), connection)
        time.sleep(self.random.random())
        connection.close()
        self.outcomes["runaway left"] += 1

    def work(self, end: float) -> None:
        while time.monotonic() < end:
            match self.random.choices(["good", "update", "malformed", "runaway", "leave"], [50, 30, 14, 4, 2])[0]:
                case "good":
                    self.post("good", "query", self.random.choice(GOOD))
                case "malformed":
                    self.post("malformed", "query", self.random.choice(MALFORMED))
                case "runaway":
                    self.post("runaway", "query", self.random.choice(RUNAWAY))
                case "update":
                    self.update()
                case _:
                    self.leave()


def memory(process: int, field: str = "VmRSS") -> int:
    found = re.search(rf"{field}:\s*(\d+)", Path(f"/proc/{process}/status").read_text())
    assert found, "the server has ended"
    return int(found[1]) * 1024


def is_fresh(store: pyoxigraph.Store) -> bool:
    dump = WORK / "soak.nq"
    store.dump(dump, pyoxigraph.RdfFormat.N_QUADS)
    run([TYPICA, "materialize", dump, "--format", "nq"])
    stored, fresh = (
        pyoxigraph.Dataset(pyoxigraph.parse(path=path, format=pyoxigraph.RdfFormat.N_QUADS)) for path in (dump, OUTPUT)
    )
    for dataset in (stored, fresh):
        dataset.canonicalize(pyoxigraph.CanonicalizationAlgorithm.UNSTABLE)
    return agree(f"{len(stored):,} quads of the store and of a fresh run", stored, fresh)


def soak() -> list[bool]:
    """The server has its default limits, but for a timeout of ten seconds. It is killed if it passes the cap."""
    path, folder, schema = workload("lubm", 1), no_store(), WORK / "soak.ttl"
    schema.write_text(SCHEMA)
    run([TYPICA, "load", "--store", folder, schema, path])
    with served([TYPICA, "serve", "--store", folder, "--allow-updates", "--timeout", "10"]) as (server, address):
        clients, samples = [Client(number, address) for number in range(CLIENTS)], [memory(server.pid)]
        with ThreadPoolExecutor(CLIENTS) as pool:
            running = [pool.submit(client.work, time.monotonic() + SECONDS) for client in clients]
            while not all(work.done() for work in running):
                time.sleep(0.1)
                samples.append(memory(server.pid))
                if samples[-1] > CAP:
                    server.kill()
        for work in running:
            work.result()
        time.sleep(2)
        peak, last = memory(server.pid, "VmHWM"), memory(server.pid)
    outcomes = sum((client.outcomes for client in clients), Counter())
    print(", ".join(f"{outcome}: {count}" for outcome, count in sorted(outcomes.items())))
    length = len(samples) // 4
    quarters = [statistics.mean(samples[start * length : (start + 1) * length]) for start in range(4)]
    print(f"MB: {samples[0] / 1e6:.0f} at the start,", *(f"{mean / 1e6:.0f}" for mean in quarters), end=" ")
    print(f"by quarter, {last / 1e6:.0f} at the end")

    store, birds = pyoxigraph.Store.read_only(str(folder)), {bird for client in clients for bird in client.birds}
    counted = [
        str(quad.object).split('"')[1]
        for quad in store.quads_for_pattern(
            pyoxigraph.NamedNode("urn:soak:counter"), None, None, pyoxigraph.DefaultGraph()
        )
    ]
    stored = {name for quad in store if (name := str(quad.subject)[1:-1]).startswith("urn:soak:bird-")}
    # An update that waits past the time limit is refused, and must then not be in the store.
    statuses = {" ".join(outcome.split()[:2]) for outcome in outcomes} - {"update 503"}
    return [
        agree("statuses", statuses, {"good 200", "update 204", "malformed 400", "runaway 503", "runaway left"}),
        agree("exit status after SIGTERM", server.returncode, 0),
        agree(f"{len(birds)} updates acknowledged and stored", (stored, counted), (birds, [str(len(birds))])),
        is_fresh(store),
        verdict("peak GB", peak / 1e9, at_most=CAP / 1e9),
        verdict("memory, last quarter / second", quarters[3] / quarters[1], at_most=1.1),
    ]
