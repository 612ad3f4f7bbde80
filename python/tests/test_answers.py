"""The package answers as the command does."""

import datetime
import doctest
import inspect
import io
import re
import warnings
from decimal import Decimal
from html.parser import HTMLParser
from xml.etree import ElementTree

import pytest
from conftest import EX, EXAMPLES, PREFIXES, ROOT, command

import typica
from typica import Literal, NamedNode

PENGUINS, COMPANY, STUDENTS = "data/penguins.ttl", "data/company.trig", "data/students.ttl"
pytestmark = pytest.mark.filterwarnings("ignore::typica.TypicaWarning")


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_examples_in_the_docs_print_what_they_show(page, tmp_path, monkeypatch):
    (tmp_path / "data").symlink_to(ROOT / "data")
    monkeypatch.chdir(tmp_path)
    blocks = re.findall(r"```pycon\n(.*?)```", (ROOT / page).read_text(), re.DOTALL)
    examples = doctest.DocTestParser().get_doctest("\n".join(blocks), {}, page, page, 0)
    outcome = doctest.DocTestRunner(optionflags=doctest.ELLIPSIS).run(examples)
    assert outcome.attempted > 2 and not outcome.failed


def test_the_example_in_the_docstring():
    assert doctest.testmod(typica) == (0, 3)


@pytest.mark.parametrize("path", EXAMPLES)
def test_every_example_gives_what_the_command_gives(path):
    result = typica.materialize(path)
    printed = command("materialize", path, "--quiet")
    assert result.serialize() == printed.stdout
    assert "".join(f"warning: {warning}\n" for warning in result.warnings) == printed.stderr
    findings = command("check", path)
    assert (f"{result.check()}\n", result.check().ok) == (findings.stdout, findings.returncode == 0)
    assert result.draw().to_svg() == command("draw", path).stdout


@pytest.mark.parametrize(
    ("arguments", "answer"),
    [
        (["explain", PENGUINS, "--goal", ":pingu a :Flier"], lambda r: r.explain(":pingu a :Flier")),
        (["rank", PENGUINS], lambda r: r.rank()),
        (["check", "data/access.ttl"], lambda r: r.check()),
        (["spaces", "data/readings.ttl", "--limit", "1"], lambda r: r.spaces(limit=1)),
        (["models", COMPANY, "--justified"], lambda r: r.models(justified=True)),
        (
            ["measure", COMPANY, "--formula", "2", "--semiring", "max-plus"],
            lambda r: r.measure("2", semiring="max-plus"),
        ),
    ],
)
def test_answers_print_as_on_the_command_line(arguments, answer):
    report = answer(typica.materialize(arguments[1]))
    assert f"{report}\n" == command(*arguments).stdout
    assert report.to_json() == command(*arguments, "--json").stdout


def test_the_ranking_tools_and_one_model():
    collapsed = typica.ranking.collapse(STUDENTS)
    assert collapsed == command("ranking", "collapse", STUDENTS).stdout
    assert typica.ranking.to_rational(STUDENTS) == command("ranking", "to-rational", STUDENTS).stdout
    assert f"{typica.ranking.redundant(STUDENTS)}\n" == command("ranking", "redundant", STUDENTS).stdout
    assert typica.ranking.compare(STUDENTS, collapsed.encode())["equivalent"]
    assert not typica.ranking.compare(STUDENTS, PENGUINS)["equivalent"]
    assert typica.materialize(COMPANY).one_model() == command("models", COMPANY, "--one").stdout


def test_every_flag_of_the_command_is_an_option():
    flags = {
        flag.replace("-", "_") for flag in re.findall(r"^ +(?:-\w, )?--([\w-]+)", command("ask", "--help").stdout, re.M)
    }
    of_the_command_alone = {"goal", "json", "store", "quiet", "help"}
    arguments = {"logic", "closure", "input_format", *inspect.signature(typica.Materialization.write).parameters}
    assert flags - of_the_command_alone - arguments <= set(typica.Options.__annotations__)
    assert "max_derived" in flags


@pytest.mark.parametrize(
    ("path", "options"),
    [
        (PENGUINS, {"closure": "inheritance", "paths": "all"}),
        (PENGUINS, {"disjointness": "compact", "threads": 3}),
        (PENGUINS, {"view": "strict"}),
        ("data/readings.ttl", {"slack": 2}),
        (COMPANY, {"preference": "literal", "context": ":local2020"}),
        *((PENGUINS, {"logic": logic}) for logic in ("rdfs", "rl", "alc", "weighted", "contexts", "el", "dl")),
    ],
)
def test_options_mean_what_the_flags_mean(path, options):
    flags = [word for name, value in options.items() for word in (f"--{name}", str(value))]
    result = typica.materialize(path, **options)
    for format in ("trig", "nt"):
        assert result.serialize(format) == command("materialize", path, "--format", format, *flags).stdout


def test_rows_have_terms_and_values():
    literals = '01, 1.50, 1e0, true, "2020-02-03"^^xsd:date, "1_0"^^xsd:int, "a\\"\\n"@en--rtl, <<( :s :p "o" )>>'
    result = typica.materialize(data=f"{PREFIXES} :a :p {literals} .")
    rows = result.query("SELECT ?s ?o ?none { ?s :p ?o }")
    assert rows[0]["s"] == rows[0].s == rows[0][0] == rows[0]["?s"] == NamedNode(f"{EX}a")
    assert dict(rows[0]) == {
        "s": rows[0].s,
        "o": Literal("01", NamedNode(result.prefixes["xsd"] + "integer")),
        "none": None,
    }
    values = [1, Decimal("1.50"), 1.0, True, datetime.date(2020, 2, 3), "1_0", 'a"\n', f'<<( <{EX}s> <{EX}p> "o" )>>']
    assert [(type(row["o"]), row["o"]) for row in rows.to_dicts()] == [(type(value), value) for value in values]
    assert all(result.query(f"ASK {{ {subject} :p {value} }}") for subject, value, _ in rows)
    assert rows.to_pandas().shape == (8, 3)
    assert list(result.query("SELECT ?x ?y { ?x :p ?y FILTER(false) }").to_pandas().columns) == ["x", "y"]


def test_ask_and_construct():
    result = typica.materialize(PENGUINS)
    assert result.query("ASK { :tweety a :Flier }") and not result.query("ASK { :pingu a :Flier }")
    [row] = result.query("CONSTRUCT WHERE { :tweety a :Flier }")
    assert (row.subject.value, row.object.value) == (f"{EX}tweety", f"{EX}Flier")


def test_steps_and_findings_are_objects():
    explanation = typica.materialize(PENGUINS).explain(":pingu a :Bird")
    assert explanation and [step.files for step in explanation.steps[0].premises] == [[PENGUINS]] * 2
    [finding] = typica.materialize(data=f"{PREFIXES} :A owl:disjointWith :B . :x a :A, :B .").check()
    assert (finding.kind, finding.is_problem, finding.members) == ("clash", True, [(f"<{EX}x>",)])


def test_writing(tmp_path):
    result = typica.materialize(PENGUINS)
    result.write(tmp_path / "all.nt")
    as_bytes, as_text = io.BytesIO(), io.StringIO()
    result.write(as_bytes, "nt")
    result.write(as_text, "ntriples")
    assert (tmp_path / "all.nt").read_text() == as_bytes.getvalue().decode() == as_text.getvalue() != ""
    assert "<<(" not in typica.materialize("data/readings.ttl").serialize(annotations="owl")


def test_warnings_are_on_the_result_and_point_at_the_caller():
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        result = typica.materialize(data=f"{PREFIXES} :p owl:inverseOf :q . :tweety a :Bird .")
        result.ask(":twety a :Bird")
    assert [(entry.category, entry.filename) for entry in caught] == [
        (typica.IgnoredAxiomWarning, __file__),
        (typica.TypicaWarning, __file__),
    ]
    assert result.warnings == [str(caught[0].message)] and "did you mean :tweety" in str(caught[1].message)
    assert (result.ignored[0].name, result.ignored[0].count, result.ignored[0].read_by[0]) == ("owl:inverseOf", 1, "rl")


class Page(HTMLParser):
    def __init__(self, markup):
        super().__init__()
        self.tags, self.text = set(), ""
        self.feed(markup)

    def handle_starttag(self, tag, attrs):
        self.tags.add(tag)

    def handle_data(self, data):
        self.text += data


def test_data_stays_text_in_a_notebook():
    markup = "<script>alert(1)</script>"
    text = io.StringIO(f"""{PREFIXES} :p rdfs:range :A, :B . :A owl:disjointWith :B . :x :p "{markup}" .
        :C rdfs:subClassOf "{markup}" .""")
    text.name = "<img src=x>.ttl"
    result = typica.materialize(text)
    for answer in (result.query("SELECT * { ?s :p ?o }"), result.explain(f':x :p "{markup}"'), result.check()):
        page = Page(answer._repr_html_())
        assert markup in page.text and not page.tags & {"script", "img"}
    picture = ElementTree.fromstring(result.draw()._repr_svg_())
    assert markup in "".join(picture.itertext())
