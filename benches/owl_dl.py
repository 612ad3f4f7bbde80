"""The logic dl against HermiT and Konclude."""

import os
import re
import statistics
import subprocess
import xml.etree.ElementTree as ET
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import random_owl
from harness import OUTPUT, TYPICA, WORK, Command, agree, materialize, race, run, unpacked, verdict
from logics import KONCLUDE_OUTPUT, konclude_on, owl

ONTOLOGIES = ("koala", "pizza", "wine", "SWEET", "dolce", "galen", "pato")
HERMIT_LIMIT_SECONDS = 30
NOTHING = "http://www.w3.org/2002/07/owl#Nothing"
INCONSISTENT = frozenset({("inconsistent",)})

Answers = frozenset[tuple[str, ...]]


def speed() -> list[bool]:
    """Konclude is given OWL/XML, which it reads fastest. The OWL API writes that before the clock starts."""
    verdicts, to_konclude = [], []
    for name in ONTOLOGIES:
        path, converted = unpacked(f"owl/{name}.owl.gz"), WORK / f"{name}.owl.xml"
        run(owl("convert", path, converted))
        commands: dict[str, Command] = {
            f"typica, {name}": materialize(path, "--logic", "dl", "--lenient"),
            f"Konclude, {name}": konclude_on(converted),
        }
        ours, konclude = race(commands).values()
        hermit = run(owl("classify", path), limit=HERMIT_LIMIT_SECONDS)
        print(f"HermiT, {name}: {'stopped after' if hermit.stopped else 'took'} {hermit.seconds:.1f} s")
        verdicts.append(verdict(f"HermiT / typica, {name}", hermit.seconds / ours.seconds, at_least=3))
        to_konclude.append(ours.seconds / konclude.seconds)
    return [*verdicts, verdict("typica / Konclude, geometric mean", statistics.geometric_mean(to_konclude), at_most=2)]


def by_typica(path: Path) -> Answers:
    """The subsumptions and types between named terms."""
    command: Command = [TYPICA, "materialize", path, "--logic", "dl", "--complete", "--format", "nq", "--timeout", "60"]
    quads = subprocess.run(command, capture_output=True, text=True, check=True).stdout
    if "vocab:Clash>" in quads:
        return INCONSISTENT
    triples = re.findall(rf"^<(urn:x:\w)> \S+#(?:subClassOf|type)> <(urn:x:\w|{NOTHING})>", quads, re.MULTILINE)
    return tidy({(below, above) for below, above in triples})


def tidy(pairs: set[tuple[str, str]]) -> Answers:
    """An unsatisfiable class is below owl:Nothing only."""
    return frozenset((a, b) for a, b in pairs if a != b and (b == NOTHING or (a, NOTHING) not in pairs))


def by_hermit(folder: Path) -> dict[str, Answers]:
    """It leaves out the files on which it fails or runs out of time."""
    run(owl("answers", folder))
    answers = {}
    for name, *words in (line.split() for line in OUTPUT.read_text().splitlines()):
        pairs = set(zip(words[::2], words[1::2], strict=False))
        answers[name] = INCONSISTENT if words == ["inconsistent"] else tidy(pairs)
    return answers


def by_konclude(path: Path) -> Answers | None:
    """`None` if it fails or runs out of time."""

    def ask(task: str) -> str:
        KONCLUDE_OUTPUT.unlink(missing_ok=True)
        subprocess.run(konclude_on(path, task), capture_output=True, timeout=10, check=True)
        return KONCLUDE_OUTPUT.read_text()

    try:
        if ask("consistency").strip() == "false":
            return INCONSISTENT
        axioms = [axiom for task in ("classification", "realization") for axiom in ET.fromstring(ask(task))]
    except (subprocess.SubprocessError, FileNotFoundError):
        return None
    pairs = set()
    for axiom in axioms:
        kind, terms = axiom.tag.split("}")[1], [term.attrib.get("IRI", "") for term in axiom]
        if kind == "EquivalentClasses":
            pairs |= {(a, b) for a in terms for b in terms}
        elif kind in ("SubClassOf", "ClassAssertion"):
            pairs.add((terms[0], terms[1]) if kind == "SubClassOf" else (terms[1], terms[0]))
    pairs |= {(f"urn:x{name}", "http://www.w3.org/2002/07/owl#Thing") for name in random_owl.CLASSES}
    while more := {(a, d) for a, b in pairs for c, d in pairs if b == c} - pairs:
        pairs |= more
    return tidy({(a, b) for a, b in pairs if a.startswith("urn:x:") and (b.startswith("urn:x:") or b == NOTHING)})


def random_ontologies() -> list[bool]:
    """TYPICA_BENCH_SEEDS is the first seed and the number of ontologies."""
    first, count = map(int, os.environ.get("TYPICA_BENCH_SEEDS", "0 5000").split())
    folder = WORK / f"random-{first}-{count}"
    folder.mkdir(parents=True, exist_ok=True)
    paths = [folder / f"{seed}.ofn" for seed in range(first, first + count)]
    for path in paths:
        path.write_text(random_owl.ontology(int(path.stem)))
    hermit = by_hermit(folder)
    with ThreadPoolExecutor(os.cpu_count()) as pool:
        ours = dict(zip(paths, pool.map(by_typica, paths), strict=True))
    doubted = [path for path in paths if ours[path] != hermit.get(path.name)]
    alone = [path for path in doubted if ours[path] != by_konclude(path)]
    print(f"{sum(answers == INCONSISTENT for answers in ours.values())} of {count} have no model")
    print(f"HermiT gives no answer on {count - len(hermit)}, and another on {len(doubted) - count + len(hermit)}")
    print(f"of those, Konclude sides with typica on {len(doubted) - len(alone)}", *alone, sep="\n")
    return [agree("answers as HermiT or Konclude", alone, [])]
