"""Materialize N-Triples or N-Quads on Spark: spark-submit materialize.py INPUT... --output DIR

Spark reads, shuffles, retries and writes. All reasoning is done by the typica binary, which the partitions are piped
through. docs/scaling.md has the details.
"""

import argparse
import re
import shutil
import subprocess
import sys
import tempfile
from collections import defaultdict, deque
from collections.abc import Iterable, Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, Any

from py4j.protocol import Py4JJavaError
from pyspark import RDD, SparkContext, SparkFiles, StorageLevel
from pyspark.errors import PySparkException
from pyspark.sql import SparkSession

# Lines travel in pieces of about this many bytes, since Python is slow for each element.
PIECE = 1 << 20
# More lines than typica reads ahead, so that the one that it complains of can be quoted.
REMEMBERED_LINES = 200_000


class TypicaError(Exception):
    pass


def feed(pieces: Iterable[bytes], pipe: IO[bytes]) -> None:
    # If typica stops reading, its status and its message say why.
    with suppress(BrokenPipeError), pipe:
        pipe.writelines(pieces)


@dataclass(frozen=True)
class Typica:
    """The binary and its flags. The files are named as they were shipped, for their place differs by machine."""

    binary: str
    flags: Sequence[str]
    needs: str | None = None
    excerpt: str | None = None

    def run(self, step: str, pieces: Iterable[bytes], *flags: str, warns: bool = False) -> Iterator[list[bytes]]:
        """Pipes text through a step, and gives the lines of its output, some at a time."""
        command = [SparkFiles.get(self.binary), "spark-step", "-", "--input-format", "nq", "--name", step]
        for flag, name in (("--needs", self.needs), ("--excerpt", self.excerpt)):
            command += [flag, SparkFiles.get(name)] if name else []
        with tempfile.TemporaryFile() as errors, ThreadPoolExecutor(1) as feeder:
            pipe = subprocess.PIPE
            process = subprocess.Popen([*command, *self.flags, *flags], stdin=pipe, stdout=pipe, stderr=errors)
            assert process.stdin and process.stdout
            feeding = feeder.submit(feed, pieces, process.stdin)
            try:
                while lines := process.stdout.readlines(PIECE):
                    yield lines
                status = process.wait()
            finally:
                process.kill()
            # Input that broke off, as when an executor is lost, must not pass for all of it.
            feeding.result()
            errors.seek(0)
            message = errors.read().decode(errors="replace")
        if status != 0:
            raise TypicaError(f"typica ended with status {status} in the step {step}: {message.strip()}")
        if warns:
            print(message, end="", file=sys.stderr)

    def read(self, step: str, lines: Iterable[bytes], *flags: str) -> Iterator[list[bytes]]:
        """The same for lines of the input. Their numbers count from the partition's start, so an error quotes one."""
        recent: deque[tuple[int, bytes]] = deque(maxlen=REMEMBERED_LINES)

        def remembered() -> Iterator[bytes]:
            for numbered in enumerate(lines, 1):
                recent.append(numbered)
                yield numbered[1] + b"\n"

        try:
            yield from self.run(step, remembered(), *flags)
        except TypicaError as error:
            place = re.search(r"standard input:(\d+)", str(error))
            line = dict(recent).get(int(place[1])) if place else None
            raise TypicaError(f"{error}\n  in the line: {line[:500]!r}" if line else str(error)) from None

    def text(self, step: str, pieces: Iterable[bytes] = (), *, warns: bool = False) -> bytes:
        return b"".join(line for lines in self.run(step, pieces, warns=warns) for line in lines)


def ship(context: SparkContext, path: Path, content: bytes) -> str:
    path.write_bytes(content)
    context.addFile(str(path))
    return path.name


def with_schema(typica: Typica, lines: "RDD[bytes]", scratch: Path) -> Typica:
    """Gathers the schema from the data, again for as long as it shows that more triples state schema."""
    needs, rounds = typica.text("needs"), 0
    while True:
        rounds += 1
        gatherer = Typica(typica.binary, typica.flags, ship(lines.context, scratch / f"needs-{rounds}.json", needs))
        excerpt = ship(lines.context, scratch / f"excerpt-{rounds}.nq", gather(gatherer, lines))
        informed = Typica(typica.binary, typica.flags, gatherer.needs, excerpt)
        earlier, needs = needs, informed.text("needs")
        if needs == earlier:
            return informed


def gather(typica: Typica, lines: "RDD[bytes]") -> bytes:
    def of_partition(partition: Iterable[bytes]) -> Iterator[bytes]:
        for some in typica.read("gather", partition):
            yield from some

    # Every partition gives an example of each class and property that it uses. A few are enough, so thin them out.
    found = lines.mapPartitions(of_partition)
    while found.getNumPartitions() > 1:
        found = found.map(bytes.rstrip).repartition(max(1, found.getNumPartitions() // 32)).mapPartitions(of_partition)
    return b"".join(sorted(found.collect()))


def derive(typica: Typica, lines: "RDD[bytes]", parts: int) -> "RDD[tuple[bool, bytes]]":
    """Pieces of the output, and of the parts' tallies, for which the flag is set."""

    def keyed(partition: Iterable[bytes]) -> Iterator[tuple[int, bytes]]:
        for some in typica.read("key", partition, "--parts", str(parts)):
            by_part = defaultdict(list)
            for line in some:
                part, _, quad = line.partition(b"\t")
                by_part[part].append(quad)
            yield from ((int(part), b"".join(quads)) for part, quads in by_part.items())

    def reasoned(part: int, pieces: Iterable[tuple[int, bytes]]) -> Iterator[tuple[bool, bytes]]:
        for some in typica.run("derive", (piece for _, piece in pieces), "--part", str(part), "--parts", str(parts)):
            for is_tally in (False, True):
                if piece := b"".join(line for line in some if line.startswith(b"#") == is_tally):
                    yield is_tally, piece

    return lines.mapPartitions(keyed).partitionBy(parts, int).mapPartitionsWithIndex(reasoned)


def exists(context: SparkContext, path: str) -> bool:
    try:
        context.textFile(path).getNumPartitions()
    except Py4JJavaError:
        return False
    return True


def refuse_skipped_files(context: SparkContext, patterns: Sequence[str]) -> None:
    """Spark passes over names that start with `_` or `.`, which is right only for its own markers."""
    hadoop: Any = context._jvm
    for pattern in map(hadoop.org.apache.hadoop.fs.Path, patterns):
        system = pattern.getFileSystem(context._jsc.hadoopConfiguration())
        for match in system.globStatus(pattern) or ():
            files, above = system.listFiles(match.getPath(), True), match.getPath().getParent().toString()
            while files.hasNext():
                path = files.next().getPath().toString()
                below = path.removeprefix(above).strip("/")
                is_skipped = re.search(r"/[_.]" if match.isDirectory() else r"^[_.]", below)
                if is_skipped and re.search(r"\.n[tq](\.(gz|bz2|zst))?$", below):
                    raise TypicaError(
                        f"Spark would skip {path}, for a name in it starts with _ or .; rename or move it"
                    )


def materialize(spark: SparkSession, arguments: argparse.Namespace, scratch: Path) -> None:
    context = spark.sparkContext
    binary = shutil.which(arguments.typica)
    if not binary:
        raise TypicaError(f"there is no program {arguments.typica}; --typica names it")
    if exists(context, arguments.output):
        raise TypicaError(f"{arguments.output} exists already")
    # Spark ships the target of a symbolic link under the target's name, so it gets a copy with a name of ours.
    shipped = Path(shutil.copy(binary, scratch / "typica"))
    context.addFile(str(shipped))
    flags = ["--threads", context.getConf().get("spark.task.cpus") or "1"]
    for name in ("logic", "closure", "paths", "disjointness", "memory"):
        flags += [f"--{name}", value] if (value := getattr(arguments, name)) else []
    flags += ["--derived-only"] if arguments.derived_only else []

    # As bytes, for Spark would silently replace what is not UTF-8.
    text = spark.read.option("recursiveFileLookup", "true").text(arguments.input)
    refuse_skipped_files(context, arguments.input)
    lines = text.selectExpr("cast(value as binary)").rdd.map(lambda row: bytes(row[0]))
    typica = with_schema(Typica(shipped.name, flags), lines, scratch)
    parts = arguments.partitions or max(1, lines.getNumPartitions())
    # Kept, so that the report can be made from the tallies and be saved in the same commit as the rest.
    pieces = derive(typica, lines, parts).persist(StorageLevel.DISK_ONLY)
    tallies = pieces.filter(lambda piece: piece[0]).values().collect()
    report = context.parallelize([typica.text("report", tallies, warns=True)], 1)
    output = pieces.filter(lambda piece: not piece[0]).values().union(report)
    codec = "org.apache.hadoop.io.compress.GzipCodec" if arguments.gzip else None
    output.map(lambda piece: piece.removesuffix(b"\n")).saveAsTextFile(arguments.output, codec)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("input", nargs="+", help="files, folders or patterns, on any file system that Spark reads")
    parser.add_argument("--output", required=True, help="a new folder, for N-Quads")
    parser.add_argument("--typica", default="typica", help="a binary that runs on the driver and on the executors")
    parser.add_argument("--partitions", type=int, help="of the shuffle and the output; by default as many as are read")
    parser.add_argument("--gzip", action="store_true", help="compress the output")
    parser.add_argument("--derived-only", action="store_true", help="leave out the input's own triples")
    for name in ("logic", "closure", "paths", "disjointness", "memory"):
        parser.add_argument(f"--{name}", help="as in `typica stream`")
    arguments = parser.parse_args()
    with SparkSession.builder.appName("typica").getOrCreate() as spark, tempfile.TemporaryDirectory() as scratch:
        try:
            materialize(spark, arguments, Path(scratch))
        except (TypicaError, Py4JJavaError, PySparkException) as error:
            # An executor's error comes wrapped in two stack traces.
            cause = re.search(r"TypicaError: (typica ended.*(?:\n  \S.*)*)", str(error))
            sys.exit(f"error: {cause[1] if cause else error}")


if __name__ == "__main__":
    main()
