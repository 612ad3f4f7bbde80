"""To and from rdflib and pyoxigraph."""

import gzip

import pyoxigraph as ox
import pytest
from conftest import EX, EXAMPLES, PREFIXES, ROOT, script
from rdflib import OWL, RDF, RDFS, XSD, BNode, Dataset, Graph, Literal, Namespace, URIRef, Variable

import typica

E, GRAPH = Namespace(EX), Namespace("urn:typica:graph:")
PENGUINS = ROOT / "data/penguins.ttl"


def test_every_kind_of_source_gives_the_same():
    store, text = ox.Store(), PENGUINS.read_text()
    store.load(path=PENGUINS)
    dataset = Dataset()
    dataset.graph(E.g).parse(PENGUINS)
    with PENGUINS.open() as opened:
        sources = [PENGUINS, str(PENGUINS), text.encode("utf-16"), gzip.compress(text.encode()), opened, dataset]
        sources += [Graph().parse(PENGUINS), store, ox.Dataset(store)]
        results = [typica.materialize(source, prefixes={"": E}) for source in sources]
    results += [typica.materialize(data=text, format="ttl"), typica.materialize(data=text.encode())]
    for result in results:
        assert {row["x"].value for row in result.query("SELECT ?x { ?x a :Flier }")} == {f"{EX}tweety", f"{EX}rocket"}


@pytest.mark.filterwarnings("ignore::typica.TypicaWarning")
@pytest.mark.parametrize("path", EXAMPLES)
def test_every_example_goes_to_both_libraries_and_back(path):
    def meaning(result):
        summary = result.summary
        return result.logic, summary.defaults, summary.typical, summary.presumed, summary.cautious, summary.brave

    result = typica.materialize(path)
    dataset, store = result.to_rdflib(), result.to_pyoxigraph()
    assert len(dataset.graph(GRAPH.report)) > 0 and len(store) == result.serialize("nq").count("\n")
    assert len(dataset.graph(GRAPH.presumed)) == result.summary.presumed
    assert meaning(typica.materialize(dataset)) == meaning(typica.materialize(store)) == meaning(result)


def test_annotations_come_in_owls_form():
    dataset = typica.materialize(data=f"{PREFIXES} :A rdfs:subClassOf :B {{| ty:weight 2 |}} .").to_rdflib()
    axiom = dataset.value(None, URIRef("urn:typica:vocab:weight"), Literal(2))
    assert (axiom, RDF.type, OWL.Axiom) in dataset and (axiom, OWL.annotatedTarget, E.B) in dataset


def test_blank_nodes_and_literals_of_rdflib_come_back_as_they_were():
    nodes = [BNode(), BNode("b1"), BNode("not a label"), BNode("0123456789abcdef0123"), BNode("")]
    values = [Literal("+01", datatype=XSD.int, normalize=False), Literal("a", datatype=XSD.string), Literal("b")]
    values += [Literal("c", lang="en-GB"), Literal('"\\\r\n\0 \U0001f427'), Literal("x", datatype=E.type)]
    graph = Graph().add((E.p, RDFS.subPropertyOf, E.q))
    graph += ((node, E.p, value) for node in nodes for value in values + nodes)
    expected = {(node, E.q, value) for node in nodes for value in values + nodes}
    dataset = typica.materialize(graph, data=f"{PREFIXES} _:b1 a :Other .").to_rdflib()
    assert set(dataset.graph(GRAPH.strict)) == expected and set(graph) <= set(dataset.triples((None, None, None)))
    assert dataset.value(None, RDF.type, E.Other) not in [None, *nodes]
    assert typica.expand(graph) == len(expected) and set(graph.triples((None, E.q, None))) == expected


def test_literals_of_files_keep_their_text():
    dataset = typica.materialize(data=f'{PREFIXES} :a :p 01, 1.50, "1"^^xsd:boolean, " a  b"^^xsd:token .').to_rdflib()
    assert {str(value) for value in dataset.objects(E.a, E.p)} == {"01", "1.50", "1", " a  b"}
    with pytest.warns(typica.TypicaWarning, match="direction"):
        typica.materialize(data=f'{PREFIXES} :a :p "b"@ar--rtl .').to_rdflib()


def test_blank_nodes_of_two_results_stay_apart():
    first, second = (typica.materialize(data=f"{PREFIXES} [] a :A .") for _ in range(2))
    nodes = [result.to_rdflib().value(None, RDF.type, E.A) for result in (first, first, second)]
    assert nodes[0] == nodes[1] != nodes[2]


def test_blank_nodes_of_a_store_keep_their_identity():
    store = ox.Store()
    store.load(f"{PREFIXES} :p rdfs:subPropertyOf :q . [] :p [], <<( _:x :p 'a'@ar--rtl )>> .", ox.RdfFormat.TURTLE)
    before = set(store)
    assert before < set(typica.materialize(store).to_pyoxigraph())
    assert typica.expand(store) == 2
    said = {(quad.subject, quad.object) for quad in before if quad.predicate.value == f"{EX}p"}
    assert {(quad.subject, quad.object) for quad in set(store) - before} == said


def test_expand_reasons_in_owl_rl_and_counts_what_is_new():
    text = f"{PREFIXES} :p owl:inverseOf :q . :a :p :b ; a :Bird . :Bird ty:sc_t :Flier ."
    graph = Graph().parse(data=text)
    assert typica.expand(graph, view="strict") == 1 and (E.b, E.q, E.a) in graph
    before = len(graph)
    assert typica.expand(graph) == len(graph) - before and (E.a, RDF.type, E.Flier) in graph
    dataset = Dataset()
    dataset.graph(E.g).parse(data=text)
    assert typica.expand(dataset, view="strict") == 1 and (E.b, E.q, E.a) in dataset.default_graph


@pytest.mark.parametrize(
    ("triple", "words"),
    [
        ((Literal(1), E.p, E.b), "a literal cannot be a subject"),
        ((E.a, BNode(), E.b), "a predicate must be an IRI"),
        ((E.a, E.p, URIRef("relative")), "<relative> is no IRI"),
        ((E.a, E.p, Variable("x")), "no IRI, blank node or literal"),
        ((E.a, E.p, Literal("a", datatype=RDF.langString)), "needs a language tag"),
        ((E.a, E.p, Literal("a", lang="waytoolongforatag")), "@waytoolongforatag"),
    ],
)
def test_what_rdf_does_not_allow_is_named_or_counted(triple, words):
    graph = Graph().add(triple).add((E.c, E.p, E.d))
    with pytest.raises(typica.InputError, match=words):
        typica.expand(graph)
    with pytest.warns(typica.TypicaWarning, match=f"skipped 1 .*{words}"):
        assert typica.materialize(graph, lenient=True).summary.asserted == 1


def test_the_other_libraries_are_optional():
    code = """
import sys
sys.modules.update(rdflib=None, pyoxigraph=None, pandas=None, typing_extensions=None)
import typica
print(typica.materialize("data/penguins.ttl").query("SELECT (COUNT(*) AS ?n) { ?x a :Flier }").to_dicts())
"""
    assert script(code) == "[{'n': 2}]\n"
