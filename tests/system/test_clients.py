from concurrent.futures import ThreadPoolExecutor

import pyoxigraph
from conftest import BIRDS, typica
from rdflib import RDF, Graph, Literal, Namespace
from rdflib.graph import DATASET_DEFAULT_GRAPH_ID
from rdflib.plugins.stores.sparqlstore import SPARQLUpdateStore

EX = Namespace("http://example.org/")


def client(url, name=DATASET_DEFAULT_GRAPH_ID):
    return Graph(SPARQLUpdateStore(f"{url}query", f"{url}update", auth=("anyone", "secret")), name)


def test_rdflib_queries_and_updates_and_eight_writers_lose_nothing(serve, tmp_path):
    typica("load", "--store", tmp_path / "db", "-", stdin=BIRDS)
    (tmp_path / "token").write_text("secret")
    url = serve("--store", tmp_path / "db", "--allow-updates", "--token-file", tmp_path / "token")
    graph = client(url)
    assert set(graph.subjects(RDF.type, EX.Flier)) == {EX.tweety}
    graph.add((EX.tweety, RDF.type, EX.Penguin))
    assert not graph.query("ASK { ?x a <http://example.org/Flier> }").askAnswer
    graph.remove((EX.tweety, RDF.type, EX.Penguin))
    assert (EX.tweety, RDF.type, EX.Flier) in graph.query("CONSTRUCT WHERE { ?x a ?class }").graph
    graph.add((EX.counter, EX.value, Literal(0)))

    count = "DELETE { ?c :value ?n } INSERT { ?c :value ?m } WHERE { ?c :value ?n BIND(?n + 1 AS ?m) }"

    def write(writer):
        own, shared = client(url, EX[f"graph{writer}"]), client(url)
        for number in range(25):
            own.add((EX[f"bird{writer}-{number}"], RDF.type, EX.Bird))
            shared.store.update(count)

    with ThreadPoolExecutor(8) as writers:
        list(writers.map(write, range(8)))
    assert list(graph.objects(EX.counter, EX.value)) == [Literal(200)]
    assert len(list(graph.subjects(RDF.type, EX.Flier))) == 201


def test_pyoxigraph_and_typica_open_each_others_stores(tmp_path):
    presumed = "SELECT ?x { GRAPH <urn:typica:graph:presumed> { ?x a <http://example.org/Flier> } }"
    store = pyoxigraph.Store(tmp_path)
    store.load(BIRDS, pyoxigraph.RdfFormat.TURTLE)
    del store
    typica("load", "--store", tmp_path)
    typica("update", "--store", tmp_path, "--update", f"INSERT DATA {{ <{EX.polly}> a <{EX.Bird}> }}")
    assert {row["x"].value for row in pyoxigraph.Store(tmp_path).query(presumed)} == {str(EX.tweety), str(EX.polly)}
