"""The page in headless Chromium. TYPICA_SCREENSHOTS names a folder to keep pictures of it in."""

import os
import shutil
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest
from conftest import BIRDS, ROOT
from playwright.sync_api import expect, sync_playwright

MARKUP = "<img src=x onerror=alert(1)></script><b>bold</b>"


@pytest.fixture
def page(request):
    with sync_playwright() as playwright:
        page = playwright.chromium.launch(executable_path=shutil.which("chromium")).new_page()
        problems = []
        page.on("pageerror", problems.append)
        page.on("dialog", problems.append)
        page.on("request", lambda call: call.url.startswith(("http://127.0.0.1:", "data:")) or problems.append(call))
        yield page
        if folder := os.environ.get("TYPICA_SCREENSHOTS"):
            page.screenshot(path=f"{folder}/{request.node.name}.png", full_page=True)
        assert not problems


def find(page, words):
    page.get_by_role("searchbox").fill(words)
    page.keyboard.press("Enter")


def run(page, query):
    page.get_by_label("SPARQL query").fill(query)
    page.get_by_role("button", name="Run").click()


def test_a_term_shows_what_holds_and_a_click_says_why(page, serve):
    page.goto(serve(ROOT / "data/penguins.ttl"))
    expect(page.locator("#results")).to_contain_text(":tweety")
    find(page, "pingu")
    expect(page.locator("#term h2")).to_have_text(":pingurank 1")
    expect(page.locator("#term h3")).to_have_text(["Asserted", "Certain", "Presumed"])
    assert page.locator("#term img").evaluate("image => image.decode().then(() => image.naturalWidth)") > 0
    page.locator("#term tr", has_text=":Bird").locator("td").first.click()
    expect(page.locator("#why")).to_contain_text(":Penguin rdfs:subClassOf :Bird")


def test_every_example_and_form_of_query_runs(page, serve):
    page.goto(serve(ROOT / "data/penguins.ttl"))
    for example in page.locator("#examples button").all():
        example.click()
        expect(page.locator("#results td").first).to_be_visible()
    run(page, "ASK { :pingu a :Flier }")
    expect(page.locator("#results")).to_have_text("false")
    run(page, "SELECT nonsense")
    expect(page.locator("#results .error")).to_contain_text("line 1")
    run(page, "DESCRIBE :tweety")
    page.locator("#results tr", has_text=":Flier").get_by_text("why?").click()
    expect(page.locator("#why")).to_contain_text(":Bird ty:sc_t :Flier")


def test_data_stays_text(page, serve, tmp_path):
    (tmp_path / "data.ttl").write_text(f'{BIRDS} :tweety rdfs:label "{MARKUP}" ; :see <javascript:alert(1)> .')
    page.goto(serve(tmp_path / "data.ttl"))
    find(page, '") } #')
    expect(page.locator("#found")).to_contain_text("Nothing is called")
    find(page, "<b>bold")
    page.locator("#term tr", has_text=MARKUP).get_by_text("why?").click()
    expect(page.locator("#why")).to_contain_text(MARKUP)
    page.get_by_role("button", name="javascript:alert(1)").click()
    expect(page.locator("#term h2")).to_have_text("<javascript:alert(1)>")
    assert page.locator("b, a, img[src=x]").count() == 0


def test_contexts_are_shown_apart(page, serve):
    page.goto(serve(ROOT / "data/company.trig"))
    find(page, ":guard")
    page.locator("#term h3:has-text('Holds in') + table tr").last.get_by_text("why?").click()
    expect(page.locator("#why h2")).to_have_text("Why it holds")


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
    page.goto(target)
    expect(page.locator("#results")).to_contain_text(":tweety")
