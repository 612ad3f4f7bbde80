"""From file to file and from file to answer against sparq, and SPARQL in memory."""

import os
import shutil
import statistics
import sys
from pathlib import Path

from harness import HERE, OUTPUT, TYPICA, WORK, Command, agree, data, materialize, race, run, verdict, workload

UB = "PREFIX ub: <http://www.lehigh.edu/~zhp2/2004/0401/univ-bench.owl#>"
MORE_QUERIES = {
    "group": "SELECT ?d (COUNT(?x) AS ?n) { ?x a ub:Student ; ub:memberOf ?d } GROUP BY ?d",
    "classes": "SELECT ?c (COUNT(?x) AS ?n) { ?x a ?c FILTER(isIRI(?c)) } GROUP BY ?c ORDER BY DESC(?n) LIMIT 5",
    "optional": "SELECT ?x ?a { ?x a ub:UndergraduateStudent OPTIONAL { ?x ub:advisor ?a } }",
    "path": "SELECT ?x ?u { ?x a ub:ResearchGroup ; ub:subOrganizationOf+ ?u }",
    "sequence": "SELECT ?x ?d { ?x ub:advisor/ub:worksFor ?d }",
    "filter": 'SELECT ?x { ?x a ub:FullProfessor ; ub:name ?n FILTER(STRENDS(?n, "7")) }',
}
SIZES = [int(size) for size in os.environ.get("TYPICA_BENCH_SIZES", "10 100").split()]


def all_queries() -> dict[str, str]:
    lines = (line.split("\t") for line in data("real/lubm-queries.tsv").read_text().splitlines())
    return {
        name: f"{UB} {query}" for name, query in ({number: text for number, _, text in lines} | MORE_QUERIES).items()
    }


def sparq(profile: str, path: Path) -> Command:
    return [sys.executable, HERE / "peers/sparq_reason.py", profile, path]


def as_ntriples(turtle: Path) -> Path:
    path = turtle.with_suffix(".nt")
    if not path.exists():
        run(materialize(turtle, "--view", "asserted"))
        shutil.move(OUTPUT, path)
    return path


def files_of_size(size: int) -> list[bool]:
    turtle, owl, query = workload("lubm", size), workload("lubm_owl", size), WORK / "one.rq"
    lines, closed = as_ntriples(turtle), WORK / "closed.nt"
    run(materialize(turtle))
    shutil.move(OUTPUT, closed)
    query.write_text(all_queries()["8"])
    pairs: dict[str, tuple[Command, Command, float]] = {
        "Turtle": (materialize(turtle), sparq("rdfs", turtle), 3),
        "N-Triples": (materialize(lines), sparq("rdfs", lines), 2),
        "rl": (materialize(owl, "--logic", "rl"), sparq("owl", owl), 3),
        "answer": (
            [TYPICA, "query", turtle, "--query-file", query, "--results-format", "json"],
            [sys.executable, HERE / "peers/sparq_queries.py", "rdfs", turtle, query, "--once"],
            2,
        ),
    }
    commands: dict[str, Command] = {}
    for name, (ours, theirs, _) in pairs.items():
        commands |= {f"typica, {name}": ours, f"sparq, {name}": theirs}
    # The limit: to read the input, and to write as many bytes as typica does.
    commands["copying, Turtle"] = ["sh", "-c", 'cat "$0" > /dev/null; dd if="$1" bs=256K status=none', turtle, closed]
    commands["copying, N-Triples"] = ["sh", "-c", 'cat "$0" > /dev/null; dd if="$1" bs=256K status=none', lines, closed]
    print(f"lubm {size}")
    times = race(commands, warm_bytes=min(size << 27, 6 << 30))
    ratios = (
        verdict(
            f"sparq / typica, {name}", times[f"sparq, {name}"].seconds / times[f"typica, {name}"].seconds, at_least=goal
        )
        for name, (*_, goal) in pairs.items()
    )
    memory = times["typica, answer"].peak_bytes / times["sparq, answer"].peak_bytes
    return [*ratios, verdict("memory, typica / sparq, answer", memory, at_most=0.5)]


def files() -> list[bool]:
    return [result for size in SIZES for result in files_of_size(size)]


def rows_and_seconds(command: Command) -> list[tuple[int, float]]:
    run(command)
    return [(int(rows), float(seconds)) for rows, seconds in map(str.split, OUTPUT.read_text().splitlines())]


def queries_of_size(size: int) -> list[bool]:
    owl, listed, named = workload("lubm_owl", size), WORK / "queries.txt", all_queries()
    listed.write_text("\n".join(named.values()))
    timer = os.environ.get("TYPICA_QUERIES", "cargo bench --quiet --bench queries --").split()
    ours = rows_and_seconds([*timer, "rl", owl, listed])
    theirs = rows_and_seconds([sys.executable, HERE / "peers/sparq_queries.py", "owl", owl, listed])
    print(f"lubm_owl {size}: query, rows, typica, sparq, ratio")
    for name, (rows, own), (_, other) in zip(named, ours, theirs, strict=True):
        print(f"{name:10} {rows:8} {own * 1e3:10.3f} ms {other * 1e3:10.3f} ms {own / other:8.2f}")
    ratio = statistics.geometric_mean(own / other for (_, own), (_, other) in zip(ours, theirs, strict=True))
    return [
        agree("numbers of rows as sparq", [rows for rows, _ in ours], [rows for rows, _ in theirs]),
        verdict("typica / sparq, geometric mean", ratio, at_most=1.5),
    ]


def queries() -> list[bool]:
    return [result for size in SIZES for result in queries_of_size(size)]
