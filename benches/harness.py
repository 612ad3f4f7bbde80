"""Times whole processes, and prints ratios between runs that were made side by side."""

import gzip
import os
import signal
import statistics
import subprocess
import sys
import tempfile
import time
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

HERE = Path(__file__).resolve().parent
TYPICA = Path(os.environ.get("TYPICA", HERE.parent / "target/release/typica"))
WORK = Path(os.environ.get("TYPICA_BENCH_DIR", Path(tempfile.gettempdir(), "typica-bench")))
OUTPUT = WORK / "output.nt"
ROUNDS = int(os.environ.get("TYPICA_BENCH_ROUNDS", "5"))

Command = Sequence[str | Path]


@dataclass
class Timing:
    seconds: float
    peak_bytes: int
    errors: str = field(repr=False)
    stopped: bool = False


def data(name: str) -> Path:
    return Path(os.environ["TYPICA_DATA"], name)


def workload(kind: str, size: int) -> Path:
    """Generates an input once, and returns its path."""
    path = WORK / f"{kind}-{size}.{'trig' if kind == 'contexts' else 'ttl'}"
    if not path.exists():
        WORK.mkdir(parents=True, exist_ok=True)
        draft = path.with_suffix(".part")
        with draft.open("wb") as out:
            subprocess.run([sys.executable, HERE / "workload.py", kind, str(size)], stdout=out, check=True)
        draft.rename(path)
    return path


def materialize(path: Path, *flags: str) -> Command:
    return [TYPICA, "materialize", path, "--format", "nt", *flags]


def unpacked(name: str) -> Path:
    """A gzipped file of the data, for a peer that cannot read it so."""
    WORK.mkdir(parents=True, exist_ok=True)
    path = WORK / Path(name).name.removesuffix(".gz")
    path.write_bytes(gzip.decompress(data(name).read_bytes()))
    return path


def run(command: Command, limit: float | None = None) -> Timing:
    """Runs a command with its standard output in OUTPUT, and stops it after `limit` seconds."""
    WORK.mkdir(parents=True, exist_ok=True)
    OUTPUT.unlink(missing_ok=True)
    # GNU time reports the command's own peak; a child of this process would start with this one's.
    measured = ["/usr/bin/time", "--format=%M", *command]
    with OUTPUT.open("wb") as out:
        started = time.perf_counter()
        process = subprocess.Popen(measured, stdout=out, stderr=subprocess.PIPE, text=True, start_new_session=True)
        try:
            _, errors = process.communicate(timeout=limit)
        except subprocess.TimeoutExpired:
            os.killpg(process.pid, signal.SIGKILL)
            return Timing(time.perf_counter() - started, 0, process.communicate()[1], stopped=True)
        seconds = time.perf_counter() - started
    # For `check`, finding a problem is an answer.
    if process.returncode and not (process.returncode == 1 and "check" in command):
        sys.exit(f"{command} failed:\n{errors[-2000:]}")
    return Timing(seconds, int(errors.split()[-1]) * 1024, errors)


def race(commands: Mapping[str, Command], rounds: int = ROUNDS, warm_bytes: int = 0) -> dict[str, Timing]:
    """Runs the commands in turn, so that a slow spell hits all alike, and keeps each one's median run."""
    runs: dict[str, list[Timing]] = {name: [] for name in commands}
    for _ in range(rounds):
        for name, command in commands.items():
            # A virtual machine may give idle memory back to its host, which makes its first use very slow.
            subprocess.run([sys.executable, "-c", f"b'x' * {warm_bytes}"], check=True)
            runs[name].append(run(command))
    medians = {}
    for name, timings in runs.items():
        middle = statistics.median_low(timing.seconds for timing in timings)
        medians[name] = median = next(timing for timing in timings if timing.seconds == middle)
        print(f"{name:44} {median.seconds:8.3f} s {median.peak_bytes / 1e6:8.0f} MB", flush=True)
    return medians


def output_lines(command: Command) -> set[str]:
    run(command)
    return set(OUTPUT.read_text().splitlines())


def verdict(what: str, value: float, *, at_least: float = 0, at_most: float = float("inf")) -> bool:
    is_met = at_least <= value <= at_most
    goal = f"at least {at_least:g}" if at_least else f"at most {at_most:g}"
    print(f"{'met   ' if is_met else 'MISSED'} {what}: {value:.3g} (goal: {goal})", flush=True)
    return is_met


def agree(what: str, ours: object, theirs: object) -> bool:
    print(f"{'same  ' if ours == theirs else 'DIFFER'} {what}", flush=True)
    return ours == theirs
