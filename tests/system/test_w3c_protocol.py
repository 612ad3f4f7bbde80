"""The W3C's tests of the SPARQL Protocol and the Graph Store Protocol, from the folder that TYPICA_DATA names."""

import os
import tarfile
from http import HTTPStatus
from http.client import HTTPConnection
from io import BytesIO
from pathlib import Path
from urllib.parse import quote, urlsplit

import pytest
import rdflib
from rdflib.collection import Collection
from rdflib.compare import isomorphic
from rdflib.query import Result

pytestmark = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")

MF = rdflib.Namespace("http://www.w3.org/2001/sw/DataAccess/tests/test-manifest#")
HT = rdflib.Namespace("http://www.w3.org/2011/http#")
CNT = rdflib.Namespace("http://www.w3.org/2011/content#")
UT = rdflib.Namespace("http://www.w3.org/2009/sparql/tests/test-update#")
MANIFESTS = {
    "protocol/manifest.ttl": 34,
    "graph-store-protocol/manifest-direct.ttl": 4,
    "graph-store-protocol/manifest-indirect.ttl": 9,
}


def members(manifest, subject, predicate):
    head = manifest.value(subject, predicate)
    return list(Collection(manifest, head)) if head else []


def headers(manifest, message):
    fields = members(manifest, message, HT.headers)
    return {str(manifest.value(field, HT.fieldName)): str(manifest.value(field, HT.fieldValue)) for field in fields}


def send(url, method, path, body=None, fields=None):
    connection = HTTPConnection(urlsplit(url).netloc)
    connection.request(method, path, body, {"Host": "www.example", **(fields or {})})
    response = connection.getresponse()
    return response, response.read()


def check(manifest, expected, response, body):
    names = {HTTPStatus(response.status).phrase.replace(" ", ""), f"StatusCode{response.status // 100}xx"}
    assert names & {status.fragment for status in manifest.objects(expected, MF.expectedStatus)}, body
    media_type = response.getheader("content-type", "").split(";")[0]
    shape = manifest.value(expected, MF.expectedFormat)
    if str(shape) == "RDF":
        rdflib.Graph().parse(data=body, format=media_type)
    elif shape:
        result = Result.parse(BytesIO(body), content_type=media_type)
        assert result.type == {"boolean": "ASK", "tabular": "SELECT"}[str(shape)]
        if (answer := manifest.value(expected, MF.expectedBoolean)) is not None:
            assert result.askAnswer == answer.value
    for name, value in headers(manifest, expected).items():
        assert response.getheader(name).split(";")[0] == value.split(";")[0]
    if content := manifest.value(expected, HT.body):
        texts = (body, str(manifest.value(content, CNT.chars)))
        assert isomorphic(*(rdflib.Graph().parse(data=text, format=media_type) for text in texts))


def run(manifest, test, url):
    assert send(url, "DELETE", "/store")[0].status == 204
    for data in manifest.objects(test, UT.graphData):
        path = Path(urlsplit(manifest.value(data, UT.graph)).path)
        target = "/store?graph=" + quote(manifest.value(data, rdflib.RDFS.label), safe="")
        assert send(url, "PUT", target, path.read_bytes(), {"Content-Type": "text/turtle"})[0].status == 201
    placeholder, location = "$none$", ""
    for request in members(manifest, manifest.value(test, MF.action), HT.requests):
        path = manifest.value(request, HT.absolutePath).replace(placeholder, location)
        path = path.replace("/gsp", "/store", 1) if path.startswith("/gsp") else path.replace("/sparql/", "/sparql", 1)
        content = manifest.value(request, HT.body)
        body = content and manifest.value(content, CNT.chars).encode(manifest.value(content, CNT.characterEncoding))
        method, expected = str(manifest.value(request, HT.methodName)), manifest.value(request, HT.resp)
        response, answer = send(url, method, path, body, headers(manifest, request))
        check(manifest, expected, response, answer)
        if name := manifest.value(expected, MF.expectedLocation):
            placeholder, location = str(name), response.headers["location"]


@pytest.mark.parametrize("name", MANIFESTS)
def test_all_pass(name, serve, tmp_path, subtests):
    with tarfile.open(Path(os.environ["TYPICA_DATA"], "w3c/sparql.tar.gz")) as archive:
        archive.extractall(tmp_path, [member for member in archive if "protocol/" in member.name], filter="data")
    url = serve("--store", tmp_path / "db", "--allow-updates", "--host", "www.example")
    manifest = rdflib.Graph().parse(tmp_path / "sparql11" / name)
    tests = members(manifest, manifest.value(None, rdflib.RDF.type, MF.Manifest), MF.entries)
    assert len(tests) == MANIFESTS[name]
    for test in tests:
        with subtests.test(test.fragment):
            run(manifest, test, url)
