"""The four other logics against HermiT, clingo, asprin, ELK and Konclude."""

import json
import os
import re
import subprocess
import sys
from pathlib import Path

from harness import (
    HERE,
    OUTPUT,
    TYPICA,
    WORK,
    Command,
    Timing,
    agree,
    materialize,
    output_lines,
    race,
    run,
    unpacked,
    verdict,
    workload,
)

ASPRIN_LIMIT_SECONDS = 60
KONCLUDE_OUTPUT = WORK / "konclude.xml"
SUB_CLASS_OF = re.compile(r"<[^>]*> <http://www.w3.org/2000/01/rdf-schema#subClassOf> <")


def owl(*arguments: str | Path) -> Command:
    """Compiles the Java peer first, so that the compiler is not timed."""
    class_path = f"{WORK}:{os.environ['TYPICA_OWL_JARS']}/*"
    subprocess.run(["javac", "-nowarn", "-cp", class_path, "-d", WORK, HERE / "peers/Owl.java"], check=True)
    return ["java", "-Dorg.slf4j.simpleLogger.defaultLogLevel=error", "-cp", class_path, "Owl", *arguments]


def reasoning_seconds(timing: Timing) -> float:
    """The time that typica's summary line or the Java peer gives for reasoning alone."""
    return float(re.findall(r"(?:reasoning took|derived .*? in) ([\d.]+) s", timing.errors)[-1])


def alc() -> list[bool]:
    small = workload("alc", 1000)
    lines = small.read_text().splitlines()
    header = [line for line in lines if line.startswith("@")] + [f":r{r} a owl:ObjectProperty ." for r in range(3)]
    header += [f"{name} a owl:Class ." for name in sorted(set(re.findall(r" (:[A-Z]\w*)", " " + " ".join(lines))))]
    strict, defaults = WORK / "alc-strict.ttl", WORK / "alc-defaults.ttl"
    strict.write_text("\n".join(header + [line for line in lines if "ty:sc_t" not in line]))
    stated = [line.replace("ty:sc_t", "rdfs:subClassOf") for line in lines if "ty:sc_t" in line]
    defaults.write_text("\n".join(header + stated))
    hermit = owl("hermit", strict, defaults)
    theirs = dict(line.split() for line in output_lines(hermit))
    run([TYPICA, "materialize", small, "--format", "nq"])
    ranks = dict(re.findall(r'(\S+) <urn:typica:vocab:classRank> "(\w+)"', OUTPUT.read_text()))
    times = race(
        {
            "typica rank, alc 1000": [TYPICA, "rank", small],
            "HermiT, alc 1000": hermit,
            "typica, alc 1000": materialize(small),
            "typica, alc 10000": materialize(workload("alc", 10_000)),
        }
    )
    fast, slow = times["typica rank, alc 1000"], times["HermiT, alc 1000"]
    print(f"reasoning alone: typica {reasoning_seconds(fast):.2f} s, HermiT {reasoning_seconds(slow):.2f} s")
    ours = len(stated), {subject: ranks[subject] for subject in theirs}
    return [
        agree("ranks as HermiT", ours, (len(theirs), theirs)),
        verdict("HermiT / typica, alc 1000", slow.seconds / fast.seconds, at_least=10),
        verdict(
            "alc 10000 / alc 1000", times["typica, alc 10000"].seconds / times["typica, alc 1000"].seconds, at_most=25
        ),
    ]


def alcdog() -> list[bool]:
    small, large = (unpacked(f"owl/alcdog-{size}.owl.gz") for size in (500, 3500))
    hermit = owl("dip", small)
    run(hermit)
    theirs = [line.rsplit(" ", 1) for line in OUTPUT.read_text().splitlines()]
    run([TYPICA, "rank", small, "--json"])
    levels = json.loads(OUTPUT.read_text())["levels"]
    ours = [str(level["rank"]) for level in levels for _ in level["defaults"]]
    run([TYPICA, "materialize", small, "--format", "nq"])
    of_classes = dict(re.findall(r'(\S+) <urn:typica:vocab:classRank> "(\w+)"', OUTPUT.read_text()))
    named = {subject: rank for subject, rank in theirs if subject.startswith("<")}
    commands: dict[str, Command] = {f"typica rank, {path.stem}": [TYPICA, "rank", path] for path in (small, large)}
    fast, larger, slow = race({**commands, "HermiT, alcdog-500": hermit}, rounds=3).values()
    return [
        agree("defaults of each rank as HermiT", sorted(ours), sorted(rank for _, rank in theirs)),
        agree("ranks of named subjects as HermiT", {subject: of_classes[subject] for subject in named}, named),
        verdict("HermiT / typica, alcdog-500", slow.seconds / fast.seconds, at_least=20),
        verdict("typica, alcdog-3500 / HermiT, alcdog-500", larger.seconds / slow.seconds, at_most=5),
    ]


def abox() -> list[bool]:
    verdicts = []
    for kind in ("linked", "clashing"):
        commands = {f"typica, {kind} {n}": materialize(workload(kind, n), "--logic", "alc") for n in (10_000, 100_000)}
        small, large = race(commands, rounds=3, warm_bytes=2 << 30).values()
        verdicts.append(verdict(f"{kind} 100000 / {kind} 10000", large.seconds / small.seconds, at_most=15))
    clashes = workload("unlinked", 30_000)
    alc, el = race({f"check under {it}": [TYPICA, "check", clashes, "--logic", it] for it in ("alc", "el")}).values()
    return [*verdicts, verdict("check under alc / under el", alc.seconds / el.seconds, at_most=10)]


def clingo(path: Path) -> Command:
    """The cautious consequences of the optimal models."""
    text, facts = path.read_text(), path.with_suffix(".lp")
    kinds = [f"kind({i},{kind})." for i, kind in re.findall(r":i(\d+) a :Kind(\d)", text)]
    facts.write_text("\n".join(kinds + [f"knows({i},{j})." for i, j in re.findall(r":i(\d+) :knows :i(\d+)", text)]))
    flags = ["--opt-mode=optN", "--opt-strategy=usc", "--enum-mode=cautious", "--quiet=1", "--models=0"]
    return [sys.executable, "-m", "clingo", HERE / "peers/weighted.lp", facts, *flags]


def same_traits(path: Path) -> bool:
    run(materialize(path, "--derived-only"))
    ours = set(re.findall(r"/i(\d+)> \S+#type> <http://example.org/Trait(\d)>", OUTPUT.read_text()))
    run(clingo(path))
    theirs = set(re.findall(r"has\((\d+),(\d)\)", OUTPUT.read_text()))
    return agree(f"{len(ours)} conclusions as clingo, {path.stem}", ours, theirs) and len(ours) > 0


def weighted() -> list[bool]:
    large = workload("weighted", 100_000)
    times = race(
        {
            "typica, weighted 10000": materialize(workload("weighted", 10_000)),
            "typica, weighted 100000": materialize(large),
            "clingo, weighted 100000": clingo(large),
        },
        rounds=3,
    )
    ours = times["typica, weighted 100000"].seconds
    return [
        same_traits(large),
        verdict("weighted 100000 / weighted 10000", ours / times["typica, weighted 10000"].seconds, at_most=12),
        verdict("clingo / typica, weighted 100000", times["clingo, weighted 100000"].seconds / ours, at_least=5),
    ]


def chain() -> list[bool]:
    verdicts = []
    for size in (1000, 10_000):
        path = workload("chain", size)
        ours, theirs = race(
            {f"typica, chain {size}": materialize(path), f"clingo, chain {size}": clingo(path)}
        ).values()
        verdicts += [
            same_traits(path),
            verdict(f"clingo / typica, chain {size}", theirs.seconds / ours.seconds, at_least=1),
        ]
    return verdicts


def contexts() -> list[bool]:
    times = race(
        {
            f"typica, contexts {size}": [TYPICA, "materialize", workload("contexts", size), "--format", "nq"]
            for size in (10_000, 100_000)
        }
    )
    asprin: Command = [Path(sys.executable).with_name("asprin"), HERE / "peers/contexts.lp", "--const", "size=100"]
    theirs = run(asprin, limit=ASPRIN_LIMIT_SECONDS)
    print(f"asprin, contexts 100: {'stopped after' if theirs.stopped else 'took'} {theirs.seconds:.1f} s")
    ours = times["typica, contexts 100000"].seconds
    return [
        verdict("contexts 100000 / contexts 10000", ours / times["typica, contexts 10000"].seconds, at_most=12),
        verdict("asprin on 100 / typica on 100000", theirs.seconds / ours, at_least=1),
    ]


def classification(name: str, packed: str, pairs: int) -> list[bool]:
    path = unpacked(f"real/{packed}")
    typica, elk = materialize(path, "--logic", "el"), owl("elk", path)
    ours, theirs = ({line for line in output_lines(command) if SUB_CLASS_OF.match(line)} for command in (typica, elk))
    fast, slow = race({f"typica, {name}": typica, f"ELK, {name}": elk}, rounds=3, warm_bytes=3 << 30).values()
    print(f"classification alone: typica {reasoning_seconds(fast):.2f} s, ELK {reasoning_seconds(slow):.2f} s")
    return [
        agree(f"{pairs} pairs as ELK, {name}", (len(ours), ours), (pairs, theirs)),
        verdict(f"ELK / typica, {name}", slow.seconds / fast.seconds, at_least=5),
        verdict(f"memory, typica / ELK, {name}", fast.peak_bytes / slow.peak_bytes, at_most=0.5),
    ]


def el() -> list[bool]:
    galen = classification("GALEN", "galen-el.nt.gz", 453_710)
    return galen + classification("Gene Ontology", "go-2013.owl.gz", 479_236)


def konclude() -> list[bool]:
    """On the same file, and on OWL/XML that the OWL API has written for Konclude, which reads that much faster."""
    verdicts = []
    for name, packed in (("GALEN", "galen-el.nt.gz"), ("Gene Ontology", "go-2013.owl.gz")):
        path, converted = unpacked(f"real/{packed}"), WORK / f"{packed}.owl.xml"
        run(owl("convert", path, converted))
        commands = {f"typica, {name}": materialize(path, "--logic", "el")}
        for form, file in (("", path), (" as OWL/XML", converted)):
            commands[f"Konclude, {name}{form}"] = konclude_on(file)
        fast, slow, _ = race(commands, rounds=3, warm_bytes=3 << 30).values()
        verdicts.append(verdict(f"Konclude / typica, {name}", slow.seconds / fast.seconds, at_least=5))
    return verdicts


def konclude_on(path: Path, task: str = "classification") -> Command:
    return ["Konclude", task, "-w", "2", "-i", path, "-o", KONCLUDE_OUTPUT]
