"""RDFS materialization against Jena and Nemo, and the cost of defaults."""

import sys
import zipfile
from pathlib import Path

from harness import HERE, OUTPUT, WORK, Command, agree, data, materialize, race, run, verdict, workload

JARS = Path("/usr/share/java")
LUBM_10_TRIPLES = 1_227_892
LUBM_100_INPUT = 9_957_464


def jena(path: Path) -> Command:
    """Debian's Jena looks for its message files in a folder that its jar lacks, so they are unpacked there."""
    messages = WORK / "jena"
    with zipfile.ZipFile(JARS / "jena-core.jar") as jar:
        for name in jar.namelist():
            if name.startswith("org/apache/jena/ext/xerces/") and name.endswith(".properties"):
                target = messages / name.removeprefix("org/apache/jena/ext/")
                target.parent.mkdir(parents=True, exist_ok=True)
                target.write_bytes(jar.read(name))
    patterns = [
        "jena-*[a-z].jar",
        "guava.jar",
        "commons-*[a-z].jar",
        "commons-lang3.jar",
        "slf4j-api.jar",
        "http*[a-z].jar",
    ]
    patterns += [
        "libthrift*.jar",
        "thrift.jar",
        "protobuf.jar",
        "jsonld*.jar",
        "jackson-*[a-z].jar",
        "gson.jar",
        "dexx*.jar",
    ]
    jars = sorted(jar for pattern in patterns for jar in JARS.glob(pattern))
    class_path = ":".join(map(str, [messages, *jars]))
    return ["java", "-cp", class_path, "riotcmd.riot", f"--rdfs={data('real/lubm-schema.nt')}", path]


def nemo(path: Path) -> Command:
    return [sys.executable, HERE / "peers/nemo_rdfs.py", path, WORK / "nemo.nt"]


def line_count(path: Path) -> int:
    with path.open("rb") as lines:
        return sum(1 for _ in lines)


def lubm() -> list[bool]:
    small, large = workload("lubm", 10), workload("lubm", 100)
    run(materialize(small))
    counted = line_count(OUTPUT)
    times = race(
        {
            "typica, lubm 10": materialize(small),
            "Jena, lubm 10": jena(small),
            "Nemo, lubm 10": nemo(small),
            "typica, lubm 100": materialize(large),
            "Jena, lubm 100": jena(large),
            "typica, ladder 1000": materialize(workload("ladder", 1000)),
        },
        warm_bytes=4 << 30,
    )
    ours, ours_large = times["typica, lubm 10"], times["typica, lubm 100"]
    return [
        agree("number of triples as Nemo", (counted, line_count(WORK / "nemo.nt")), (LUBM_10_TRIPLES,) * 2),
        verdict("Jena / typica, lubm 10", times["Jena, lubm 10"].seconds / ours.seconds, at_least=4),
        verdict("Nemo / typica, lubm 10", times["Nemo, lubm 10"].seconds / ours.seconds, at_least=6),
        verdict("Jena / typica, lubm 100", times["Jena, lubm 100"].seconds / ours_large.seconds, at_least=2.5),
        verdict("lubm 100 / lubm 10", ours_large.seconds / ours.seconds, at_most=12),
        verdict("peak bytes per input triple, lubm 100", ours_large.peak_bytes / LUBM_100_INPUT, at_most=100),
        verdict("ladder 1000 / lubm 10", times["typica, ladder 1000"].seconds / ours.seconds, at_most=1),
    ]


def defaults() -> list[bool]:
    large, plain = workload("taxonomy", 100_000), WORK / "taxonomy-plain.ttl"
    plain.write_text("".join(line for line in large.open() if "ty:sc_t" not in line))
    times = race(
        {
            "no defaults": materialize(plain),
            "rational": materialize(large),
            "inheritance": materialize(large, "--closure", "inheritance"),
            "inheritance, 10000": materialize(workload("taxonomy", 10_000), "--closure", "inheritance"),
        }
    )
    seconds = {name: timing.seconds for name, timing in times.items()}
    return [
        verdict("rational / no defaults", seconds["rational"] / seconds["no defaults"], at_most=2.5),
        verdict("inheritance / rational", seconds["inheritance"] / seconds["rational"], at_most=4),
        verdict("inheritance, 100000 / 10000", seconds["inheritance"] / seconds["inheritance, 10000"], at_most=15),
    ]


def real() -> list[bool]:
    brick = [*materialize(data("real/brick-1.4.ttl.gz")), data("real/brick-soda-hall.ttl.gz")]
    times = race(
        {
            "DBpedia ontology": materialize(data("real/dbpedia-ontology.ttl.gz")),
            "Brick with Soda Hall": brick,
            "WordNet": materialize(data("real/wordnet-nouns.nt.gz")),
            "Gene Ontology": materialize(data("real/go-2013.owl.gz")),
        }
    )
    return [verdict("peak GB, Gene Ontology", times["Gene Ontology"].peak_bytes / 1e9, at_most=1)]
