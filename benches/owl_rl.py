"""OWL 2 RL against sparq and reasonable, and the cost of its defaults."""

import gzip
import json
import re
import sys
from pathlib import Path

from harness import HERE, OUTPUT, WORK, Command, agree, data, materialize, output_lines, race, run, verdict, workload

OWL = "http://www.w3.org/2002/07/owl#"
RDFS = "http://www.w3.org/2000/01/rdf-schema#"
XSD = "http://www.w3.org/2001/XMLSchema#"
IRIS = re.compile(r"<(\S+)> <(\S+)> <(\S+)> \.")

Triple = tuple[str, ...]


def typica(path: Path) -> Command:
    return materialize(path, "--logic", "rl")


def sparq(path: Path, *flags: str) -> Command:
    return [sys.executable, HERE / "peers/sparq_reason.py", "owl", path, *flags]


def reasonable(path: Path, *flags: str) -> Command:
    return [sys.executable, HERE / "peers/reasonable_owl.py", path, *flags]


def named_triples(command: Command) -> set[Triple]:
    return {found.groups() for line in output_lines(command) if (found := IRIS.fullmatch(line))}


def is_written(triple: Triple) -> bool:
    """The peers also write what holds of everything, and sparq the hierarchy of XSD's datatypes."""
    subject, predicate, value = triple
    reflexive = (f"{OWL}sameAs", f"{OWL}equivalentClass", f"{OWL}equivalentProperty")
    is_trivial = subject == value and predicate in (*reflexive, f"{RDFS}subClassOf", f"{RDFS}subPropertyOf")
    is_axiomatic = subject.startswith(XSD) or subject in (f"{OWL}Nothing", f"{OWL}Thing") or value == f"{OWL}Thing"
    return not (is_trivial or is_axiomatic)


def brick_building() -> Path:
    WORK.mkdir(parents=True, exist_ok=True)
    building = WORK / "brick.ttl"
    parts = (data(f"real/{name}.ttl.gz").read_bytes() for name in ("brick-1.4", "brick-soda-hall"))
    building.write_bytes(b"\n".join(map(gzip.decompress, parts)))
    return building


def brick() -> list[bool]:
    building = brick_building()
    ours = named_triples(typica(building))
    run(sparq(building, "--write"))
    rows = json.loads(OUTPUT.read_text())["results"]["bindings"]
    named = (row for row in rows if all(term["type"] == "uri" for term in row.values()))
    theirs = {
        "sparq": {tuple(row[position]["value"] for position in "spo") for row in named},
        "reasonable": named_triples(reasonable(building, "--write")),
    }
    race({"typica, Brick": typica(building), "sparq, Brick": sparq(building), "reasonable": reasonable(building)})
    return [
        agree(f"Brick: nothing is missing of {peer}'s {len(triples):,}", set(filter(is_written, triples - ours)), set())
        for peer, triples in theirs.items()
    ]


def strict() -> list[bool]:
    lubm, parts = workload("lubm_owl", 10), workload("parts", 3000)
    times = race(
        {
            "typica, lubm_owl 10": typica(lubm),
            "sparq, lubm_owl 10": sparq(lubm),
            "reasonable, lubm_owl 10": reasonable(lubm),
            "typica, parts 3000": typica(parts),
            "sparq, parts 3000": sparq(parts),
        },
        warm_bytes=4 << 30,
    )
    ours, theirs = times["typica, lubm_owl 10"], times["sparq, lubm_owl 10"]
    seconds = {name: timing.seconds for name, timing in times.items()}
    return [
        verdict("sparq / typica, lubm_owl 10", theirs.seconds / ours.seconds, at_least=2),
        verdict("memory, typica / sparq, lubm_owl 10", ours.peak_bytes / theirs.peak_bytes, at_most=0.5),
        verdict("reasonable / typica, lubm_owl 10", seconds["reasonable, lubm_owl 10"] / ours.seconds, at_least=15),
        verdict("sparq / typica, parts", seconds["sparq, parts 3000"] / seconds["typica, parts 3000"], at_least=1),
    ]


def catalogue() -> list[bool]:
    large, plain = workload("catalogue", 1_000_000), WORK / "catalogue-plain.ttl"
    plain.write_text("".join(line for line in large.open() if "ty:sc_t" not in line))
    times = race(
        {
            "catalogue 100000": typica(workload("catalogue", 100_000)),
            "catalogue 1000000": typica(large),
            "without its defaults": typica(plain),
        },
        warm_bytes=4 << 30,
    )
    small, with_defaults, without = (timing.seconds for timing in times.values())
    return [
        verdict("catalogue, 1000000 / 100000", with_defaults / small, at_most=12),
        verdict("catalogue, defaults / none", with_defaults / without, at_most=3),
    ]
