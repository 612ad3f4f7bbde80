"""The Python package against owlrl, reasonable and the command. typica must be installed in this interpreter."""

import statistics
import sys
from pathlib import Path

from harness import HERE, OUTPUT, ROUNDS, TYPICA, WORK, Command, run, verdict, workload
from owl_rl import brick_building

OWLRL_LIMIT = 120


def call(name: str, *paths: Path) -> Command:
    return [sys.executable, HERE / "peers/python_call.py", name, *paths, str(OWLRL_LIMIT)]


def seconds_of(command: Command) -> float:
    run(command)
    return float(OUTPUT.read_text())


def expand() -> list[bool]:
    building = brick_building()
    rounds = [[seconds_of(call(name, building)) for name in ("typica", "reasonable")] for _ in range(ROUNDS)]
    ours, reasonable = map(statistics.median_low, zip(*rounds, strict=True))
    owlrl = seconds_of(call("owlrl", building))
    print(f"typica {ours:.3f} s, reasonable {reasonable:.3f} s, owlrl {owlrl:.1f} s (stopped at {OWLRL_LIMIT} s)")
    return [
        verdict("owlrl / typica", owlrl / ours, at_least=50),
        verdict("reasonable / typica", reasonable / ours, at_least=1),
    ]


def against_the_command() -> list[bool]:
    source, target = workload("lubm", 10), WORK / "closed.nt"
    rounds = []
    for _ in range(3 * ROUNDS):
        target.unlink(missing_ok=True)
        command = run([TYPICA, "materialize", source, "-o", target]).seconds
        target.unlink()
        process = run(call("materialize", source, target)).seconds
        rounds.append((command, float(OUTPUT.read_text()), process))
    command, package, process = map(statistics.median_low, zip(*rounds, strict=True))
    print(f"the command {command:.3f} s, the package {package:.3f} s, with Python's start {process:.3f} s")
    return [verdict("package / command", package / command, at_most=1.1)]


def python() -> list[bool]:
    return expand() + against_the_command()
