"""The Spark job on two executor processes, against `materialize`."""

import os
import subprocess
import sys
from pathlib import Path

import pyoxigraph
import pyspark
import pytest
from conftest import PREFIXES, ROOT, TYPICA, typica


def submit(folder, *arguments):
    link = folder / "linked-binary"
    link.symlink_to(TYPICA)
    home = Path(pyspark.__file__).parent
    settings = {"SPARK_HOME": str(home), "SPARK_LOCAL_IP": "127.0.0.1", "SPARK_SCALA_VERSION": "2.13"}
    command = [home / "bin/spark-submit", "--master", "local-cluster[2,1,1024]"]
    for setting in ("ui.enabled=false", "driver.host=127.0.0.1", "sql.files.maxPartitionBytes=4m", "log.level=INFO"):
        command += ["--conf", f"spark.{setting}"]
    command += [ROOT / "spark/materialize.py", "--typica", link, "--output", folder / "out", *arguments]
    environment = {**os.environ, **settings, "PYSPARK_PYTHON": sys.executable}
    return subprocess.run(command, env=environment, capture_output=True, text=True, errors="replace")


def assert_same(folder, inputs, whole, *flags):
    job = submit(folder, *inputs, "--partitions", "5", *flags)
    assert job.returncode == 0, job.stderr[-5000:]
    assert "(executor 0)" in job.stderr and "(executor 1)" in job.stderr
    assert (folder / "out/_SUCCESS").exists()
    lines = [line for part in (folder / "out").glob("part-*") for line in part.read_text().splitlines()]
    expected = typica("materialize", whole, "--format", "nq", *flags).splitlines()
    assert set(lines) ^ set(expected) == set()
    assert len(lines) == len(expected)


@pytest.mark.parametrize("kind, size, closure", [("lubm", "2", "rational"), ("taxonomy", "2000", "inheritance")])
def test_a_workload_gives_what_materialize_gives(tmp_path, kind, size, closure):
    if kind == "lubm" and "TYPICA_DATA" not in os.environ:
        pytest.skip("TYPICA_DATA does not name the folder with LUBM")
    turtle = subprocess.check_output([sys.executable, ROOT / "benches/workload.py", kind, size], text=True)
    data = tmp_path / "data.nt"
    typica("materialize", "-", "--view", "asserted", "-o", data, stdin=turtle)
    assert_same(tmp_path, [data], data, "--closure", closure)


def test_blank_nodes_clashes_and_derived_schema_span_partitions(tmp_path):
    trig = f"""{PREFIXES} :kindOf rdfs:subPropertyOf rdfs:subClassOf . :Penguin :kindOf :Bird .
        _:all a owl:AllDisjointClasses ; owl:members _:one . :Bird ty:sc_t :Flier . :feeds rdfs:range :Penguin .
        _:one rdf:first :Penguin ; rdf:rest _:two . _:two rdf:first :Flier ; rdf:rest rdf:nil .
        :g {{ :keeper :feeds _:pingu, _:odd }} _:pingu :name "Pingü" . _:odd a :Flier . _:tweety a :Bird .
        :a owl:sameAs :b, :c . :d owl:sameAs :e ."""
    trig = f"@prefix rdf: <http://www.w3.org/1999/02/22-rdf-syntax-ns#> . {trig}"
    lines = [f"{quad} .\n" for quad in pyoxigraph.parse(trig, pyoxigraph.RdfFormat.TRIG)]
    (tmp_path / "parts/later/still").mkdir(parents=True)
    for part, name in enumerate(["a.nq", "b.nq", "later/c.nq", "later/still/d.nq"]):
        (tmp_path / "parts" / name).write_text("".join(lines[part::4]))
    (tmp_path / "parts/_SUCCESS").touch()
    (tmp_path / "whole.nq").write_text("".join(lines))
    assert_same(tmp_path, [tmp_path / "parts"], tmp_path / "whole.nq")


def test_a_failing_binary_fails_the_job_with_its_message(tmp_path):
    (tmp_path / "bad.nt").write_text("<urn:a> <urn:p> <urn:b> .\n<urn:a> <urn:p> .\n")
    job = submit(tmp_path, tmp_path / "bad.nt")
    # spark-submit sends all that the script prints to standard output.
    said = job.stdout.split("error: ", 1)[-1]
    assert job.returncode != 0
    assert said.startswith("typica ended with status 2") and "<urn:a> <urn:p> ." in said
    assert not (tmp_path / "out/_SUCCESS").exists()


def test_a_file_that_spark_would_skip_fails_the_job(tmp_path):
    (tmp_path / "parts/_old").mkdir(parents=True)
    for name in ("a.nt", "_old/b.nt"):
        (tmp_path / "parts" / name).write_text("<urn:a> <urn:p> <urn:b> .\n")
    job = submit(tmp_path, tmp_path / "parts")
    assert job.returncode != 0 and "would skip" in job.stdout and "_old/b.nt" in job.stdout
