"""The page in headless Chromium. TYPICA_SCREENSHOTS names a folder to keep pictures of it in."""

import os
import re
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread
from urllib.parse import urlencode

import pytest
from conftest import BIRDS, ROOT, typica
from playwright.sync_api import expect, sync_playwright

MARKUP = "<img src=x onerror=alert(1)></script><b>bold</b>"
PENGUINS = ROOT / "data/penguins.ttl"
REAL = Path(os.environ.get("TYPICA_DATA", ""), "real")
needs_data = pytest.mark.skipif("TYPICA_DATA" not in os.environ, reason="TYPICA_DATA is not set")
expect.set_options(timeout=60_000)


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        yield playwright.chromium.launch(executable_path=shutil.which("chromium"))


@pytest.fixture
def page(browser, request):
    page, problems = browser.new_page(viewport={"width": 1400, "height": 900}), []
    page.on("pageerror", lambda error: problems.append(error))
    page.on("dialog", lambda dialog: problems.append(dialog))
    page.on("console", lambda line: "Content Security Policy" not in line.text or problems.append(line.text))
    page.on("request", lambda call: call.url.startswith(("http://127.0.0.1:", "data:")) or problems.append(call))
    yield page
    if folder := os.environ.get("TYPICA_SCREENSHOTS"):
        page.screenshot(path=f"{folder}/{request.node.name}.png")
    page.close()
    assert not problems


def at(url, view, **parameters):
    return f"{url}#/{view}?{urlencode(parameters)}"


def settled(page):
    page.wait_for_load_state("networkidle")
    expect(page.locator("[aria-busy]")).to_have_count(0)


def find(page, words):
    page.get_by_label("Find a term").fill(words)
    page.keyboard.press("Enter")


def run(page, query):
    page.get_by_label("SPARQL query").fill(query)
    page.keyboard.press("Control+Enter")


def group(page, title):
    return page.locator(".group", has=page.locator("h2", has_text=re.compile(f"^{title}")))


def branch(page, name):
    return page.get_by_role("treeitem", name=re.compile(f"^\\w*: ?{name}$")).first


@needs_data
def test_brick_from_the_overview_through_the_tree_to_a_sensor_and_a_proof(page, serve):
    page.goto(serve(REAL / "brick-1.4.ttl.gz", REAL / "brick-soda-hall.ttl.gz"))
    expect(page.locator(".numbers .asserted")).to_contain_text("64,378")
    expect(page.locator("#warnings")).to_contain_text("which were not found")
    expect(page.locator("#warnings")).to_contain_text("owl:equivalentClass is outside the logic")
    expect(page.locator("#findings")).to_contain_text("Nothing is empty")
    for name in ["Entity", "Class", "Point", "Sensor", "Temperature_Sensor", "Air_Temperature_Sensor"]:
        branch(page, name).click()
        expect(page.locator("main code")).to_have_text(f"brick:{name}")
    expect(page.locator(".comment")).to_have_text("Measures the temperature of air")
    expect(group(page, "Disjoint with")).to_have_text("Disjoint with636")
    group(page, "Members").get_by_role("button", name="and 230 more").click()
    expect(group(page, "Members").locator("li")).to_have_count(70)
    group(page, "Members").get_by_role("link", name="temp_sensor_hvac_zone_C180").click()
    expect(page.locator("h1")).to_contain_text("temp_sensor_hvac_zone_C180")
    page.locator("li.certain", has_text="brick:Sensor").get_by_text("why?").click()
    expect(page.locator("#why h2")).to_have_text("Why it holds")
    expect(page.locator("#why")).to_contain_text("brick:Temperature_Sensor rdfs:subClassOf brick:Sensor")


@needs_data
def test_no_view_of_the_gene_ontology_fetches_more_than_a_few_hundred_rows(page, serve):
    def rows(value):
        if isinstance(value, list):
            return sum(map(rows, value))
        if isinstance(value, dict):
            lists = [value.get(key, []) for key in ("items", "rows", "steps", "premises")]
            return sum(map(len, lists)) + sum(map(rows, value.values()))
        return 0

    url, replies = serve(REAL / "go-2013.owl.gz", "--logic", "el", "--timeout", "200"), []
    page.on("response", lambda reply: replies.append(reply))
    places = [
        at(url, "overview"),
        at(url, "search", words="e"),
        at(url, "query", query="SELECT * { ?s ?p ?o }"),
        at(url, "term", term="obo:GO_0008150"),
        at(url, "term", term="obo:GO_0043234"),
        at(url, "term", term="obo:BFO_0000050"),
        at(url, "term", term="obo:GO_0045944", why="obo:GO_0045944 rdfs:subClassOf obo:GO_0008150"),
    ]
    for place in places:
        page.goto("about:blank")
        replies.clear()
        page.goto(place)
        expect(page.locator("h1")).to_be_visible()
        settled(page)
        expect(page.locator(".error")).to_have_count(0)
        fetched = sum(rows(reply.json()) for reply in replies if reply.request.method == "POST")
        assert 0 < fetched + page.locator("[data-term] title").count() < 500, place


@needs_data
@pytest.mark.parametrize("arguments", [["lubm-schema.nt"], ["dbpedia-ontology.ttl.gz", "--around", "dbo:Athlete"]])
def test_a_picture_of_a_real_schema_can_be_read(arguments):
    svg = typica("draw", REAL / arguments[0], *arguments[1:])
    width, shown = re.search(r'width="(\d+)".*?viewBox="\S+ \S+ (\d+)', svg).groups()
    assert width == shown and int(width) <= 2000
    assert min(map(int, re.findall(r'font-size="(\d+)"', svg))) >= 11


def test_the_penguin_from_the_overview_to_why_pingu_does_not_fly_and_back(page, serve):
    page.goto(serve(PENGUINS))
    flying = page.locator("#defaults .cards > li", has_text=":Bird ty:sc_t :Flier")
    expect(flying.locator(".exceptions a")).to_have_text([":Penguin", ":pingu"])
    flying.get_by_role("link", name="pingu").click()
    expect(group(page, "Types").locator("li")).to_have_text(
        ["asserted:Penguinwhy?", "presumed:Flightlesswhy?", "certain:Birdwhy?"]
    )
    expect(page.locator("#withheld li .sentence")).to_have_text([":Bird ty:sc_t :Flier", ":Bird ty:sc_t :Feathered"])
    page.get_by_text("why not?").first.click()
    expect(page.locator("#why h2")).to_have_text("Why it does not hold")
    page.reload()
    expect(page.locator("#why")).to_contain_text(":pingu would be both :Flier and :Flightless")
    page.get_by_label("Goal").fill(":rocket a :Flier")
    page.keyboard.press("Enter")
    expect(page.locator("#why h2")).to_have_text("Why it holds")
    page.go_back()
    expect(page.locator("#why h2")).to_have_text("Why it does not hold")
    page.go_back()
    expect(page.locator("#why")).to_be_hidden()
    page.go_back()
    expect(page.locator("h1")).to_have_text("Overview")


def test_the_company_to_an_exception_of_a_context(page, serve):
    page.goto(serve(ROOT / "data/company.trig"))
    expect(page.locator("#defaults .exceptions")).to_have_count(4)
    page.get_by_label("Context").select_option(label=":local2019")
    expect(page.locator("#defaults h2")).to_contain_text("in :local2019")
    expect(page.locator("#defaults .cards > li")).to_have_count(6)
    expect(page.locator("#defaults .exceptions")).to_have_count(0)
    page.get_by_label("Context").select_option(label=":local2020")
    page.locator("#defaults .cards > li", has_text=":Electronics").locator(".exceptions a").first.click()
    expect(group(page, "Types").locator("li.presumed .term")).to_have_text([":Robotics"])
    page.locator("#withheld li", has_text=":Electronics").get_by_text("why not?").click()
    expect(page.locator("#why")).to_contain_text("this default of :world2019 is overridden in :local2020")


def test_a_restriction_is_in_manchester_syntax_and_can_be_explained(page, serve):
    page.goto(at(serve(ROOT / "data/catalogue.ttl"), "term", term=":Refurbished"))
    expect(group(page, "Typically")).to_contain_text(":warranty value 12")
    page.locator("#withheld li", has_text=":warranty value 24").get_by_text("why not?").click()
    expect(page.locator("#why h2")).to_have_text("Why it does not hold")
    assert "_:" not in page.locator("main").inner_text()


def test_the_tree_and_the_search_work_by_keyboard(page, serve, tmp_path):
    kinds = "".join(f":Kind{n:03} rdfs:subClassOf :Penguin ; rdfs:label 'sort {n}' .\n" for n in range(120))
    (tmp_path / "data.ttl").write_text(BIRDS + kinds)
    page.goto(serve(tmp_path / "data.ttl"))
    branch(page, "Bird").focus()
    page.keyboard.press("ArrowRight")
    expect(branch(page, "Penguin")).to_be_visible()
    for key in ["ArrowDown", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("h1")).to_have_text(":Penguin")
    expect(page.get_by_role("treeitem", name="and 70 more")).to_be_visible()
    page.keyboard.type("/sort 9")
    expect(page.get_by_role("option").last).to_have_text("and 9 more")
    for key in ["ArrowDown", "Enter"]:
        page.keyboard.press(key)
    expect(page.locator("#tree [aria-current]")).to_have_text("sort 9")
    page.get_by_role("treeitem", name="and 69 more").click()
    page.get_by_role("treeitem", name="and 19 more").click()
    expect(page.get_by_role("treeitem", name="sort")).to_have_count(120)


def test_the_editor_completes_marks_remembers_and_downloads(page, serve):
    page.goto(at(serve(PENGUINS), "query"))
    page.get_by_label("SPARQL query").fill("")
    for typed, first in [("SELECT ?x { ?x rdf", "rdf:"), ("", "rdf:type"), (" :Flie", ":Flier")]:
        page.keyboard.type(typed + ("ty" if not typed else ""))
        expect(page.locator("[role=option][aria-selected=true] span").first).to_have_text(first)
        page.keyboard.press("Tab")
    page.keyboard.type(" } ORDER BY ?x")
    page.keyboard.press("Control+Enter")
    expect(page.locator("#results tbody tr")).to_have_text([":rocket", ":tweety"])
    expect(page.locator(".editor .keyword").first).to_have_text("SELECT")
    with page.expect_download() as download:
        page.get_by_role("button", name="CSV").click()
    assert download.value.path().read_text().split() == ["x", "http://example.org/rocket", "http://example.org/tweety"]
    run(page, "SELECT *\n{ ?x a nothing:here }")
    expect(page.locator(".editor mark")).to_have_text("nothing:here")
    expect(page.locator("#results .error")).to_contain_text("line 2")
    run(page, "SELECT * { ?x a :Flyer }")
    expect(page.locator("#results .warning")).to_contain_text("did you mean :Flier?")
    expect(page.locator("#history a")).to_have_text(["SELECT ?x { ?x rdf:type :Flier } ORDER BY ?x"])
    run(page, "ASK { :pingu a :Flier }")
    expect(page.locator("#results")).to_have_text("false")


@pytest.mark.parametrize("name", ["penguins.ttl", "company.trig", "catalogue.ttl", "students.ttl"])
def test_every_example_finds_something(page, serve, name):
    page.goto(at(serve(ROOT / "data" / name), "query"))
    expect(page.locator("#examples button").nth(2)).to_be_visible()
    for example in page.locator("#examples button").all():
        page.locator("#results").evaluate("results => results.replaceChildren()")
        example.click()
        expect(page.locator("#results tbody td").first).to_be_visible()


def test_a_picture_moves_zooms_unfolds_and_leads_to_a_term(page, serve, tmp_path):
    (tmp_path / "data.ttl").write_text(BIRDS + "".join(f":K{n:02} rdfs:subClassOf :Bird .\n" for n in range(20)))
    page.goto(at(serve(tmp_path / "data.ttl"), "picture"))
    page.get_by_role("button", name="and 8 more").click()
    last = page.locator("[data-term$='K19>']")
    expect(last).to_be_visible()
    settled(page)
    before = last.bounding_box()
    page.mouse.move(before["x"] + 5, before["y"] + 5)
    page.mouse.down()
    page.mouse.move(before["x"] + 45, before["y"] - 95, steps=4)
    page.mouse.up()
    assert round(last.bounding_box()["x"] - before["x"]) == 40
    page.get_by_label("Zoom in").click()
    assert last.bounding_box()["width"] > 1.2 * before["width"]
    last.click()
    expect(page.locator("h1")).to_have_text(":K19")


def test_a_phone_in_dark_mode_needs_no_scrolling_sideways(page, serve):
    page.set_viewport_size({"width": 375, "height": 700})
    page.emulate_media(color_scheme="dark")
    url = serve(PENGUINS)
    for place in [at(url, "overview"), at(url, "query"), at(url, "term", term=":pingu", why=":pingu a :Flier")]:
        page.goto(place)
        page.reload()
        settled(page)
        assert page.evaluate("document.documentElement.scrollWidth") <= 375
    expect(page.locator("html")).to_have_css("background-color", "rgb(13, 17, 23)")
    page.get_by_text("Classes and properties").click()
    expect(branch(page, "Bird")).to_be_visible()


def test_the_page_follows_an_update(page, serve):
    url = serve(PENGUINS, "--allow-updates")
    page.goto(at(url, "term", term=":tweety"))
    expect(group(page, "Types")).to_contain_text(":Flier")
    assert page.request.post(f"{url}update", form={"update": "INSERT DATA { :tweety a :Penguin }"}).ok
    page.reload()
    expect(page.locator("#withheld")).to_contain_text(":Flier")


def test_data_stays_text(page, serve, tmp_path):
    data = f"""{BIRDS} :C1 rdfs:label "{MARKUP}" ; rdfs:comment "{MARKUP}" ; rdfs:subClassOf :Penguin ; ty:sc_t :Flier ;
        :see <javascript:alert(1)> ; owl:equivalentClass [ owl:onProperty :see ; owl:hasValue "{MARKUP}" ] ."""
    (tmp_path / "<i>.ttl").write_text(data)
    url = serve(tmp_path / "<i>.ttl", "--labels", "always")
    places = [
        at(url, "overview"),
        at(url, "search", words="<b>bold"),
        at(url, "picture"),
        at(url, "query", query=f'SELECT * {{ ?s ?p "{MARKUP}" }}'),
        at(url, "term", term=MARKUP),
        at(url, "term", term=":C1", why=f':C1 rdfs:label "{MARKUP}"'),
    ]
    for place in places:
        page.goto("about:blank")
        page.goto(place)
        expect(page.locator("main")).to_contain_text("<img src=x onerror")
        settled(page)
        assert page.locator("b, i, img, body script, a:not([href^='#/'])").count() == 0
    expect(page.locator("#tree")).to_contain_text(MARKUP)
    expect(page.locator("#why .proof")).to_contain_text(MARKUP)
    page.get_by_label("Find a term").fill("<b>")
    expect(page.get_by_role("option")).to_contain_text([MARKUP])
    assert page.locator("b, img").count() == 0
    find(page, "javascript:alert")
    expect(page.locator("h1")).to_have_text("<javascript:alert(1)>")


def test_another_sites_page_is_refused(page, serve, tmp_path):
    (tmp_path / "data.ttl").write_text(BIRDS)
    target = serve(tmp_path / "data.ttl", "--allow-updates")
    with ThreadingHTTPServer(("127.0.0.1", 0), partial(SimpleHTTPRequestHandler, directory=tmp_path)) as other:
        Thread(target=other.serve_forever).start()
        page.goto(f"http://127.0.0.1:{other.server_port}/")
        other.shutdown()
    clear = "url => fetch(url, {method: 'POST', mode: 'no-cors', body: new URLSearchParams({update: 'CLEAR ALL'})})"
    assert page.evaluate(f"url => ({clear})(url).then(reply => reply.type)", f"{target}update") == "opaque"
    assert page.evaluate("url => fetch(url).then(() => 'read', () => 'refused')", f"{target}store") == "refused"
    page.goto(f"{target}#http%3A%2F%2Fexample.org%2Ftweety")
    expect(group(page, "Types")).to_contain_text(":Flier")
