// The query view: an editor, its history, and results a page at a time.

import { ask, post } from "./api.js";
import { button, choice, counted, failure, fill, make, note, onSubmit, warning } from "./dom.js";
import { editor } from "./editor.js";
import { examples } from "./examples.js";
import { go, here, link } from "./place.js";
import { sentence, whyLink } from "./words.js";

/** @typedef {{cells: import("./api.js").Sentence[], goal: string | null}} Row */
/** @typedef {{message: string, line: number | null, column: number | null}} Fault */
/** @typedef {{fault?: Fault, variables: string[], rows: Row[], more: boolean, answer: boolean | null, graph: boolean, warnings: string[]}} Results */
/** @typedef {{query: string, view: string}} Asked */

const VIEWS = { presumed: "all that follows, by default too", strict: "what is certain", asserted: "what is asserted" };
const ROW_FORMATS = { csv: "text/csv", tsv: "text/tab-separated-values", json: "application/sparql-results+json", xml: "application/sparql-results+xml" };
const GRAPH_FORMATS = { ttl: "text/turtle", nt: "application/n-triples", jsonld: "application/ld+json" };
const [HISTORY, LONGEST_HISTORY] = ["typica-queries", 30];

/** The latest first. A browser may refuse to store them. @param {string} [query] one to add @returns {string[]} */
function history(query) {
  try {
    const all = [...new Set([...(query ? [query] : []), ...JSON.parse(localStorage.getItem(HISTORY) ?? "[]")])].slice(0, LONGEST_HISTORY);
    localStorage.setItem(HISTORY, JSON.stringify(all));
    return all;
  } catch {
    return [];
  }
}

/** All rows, and not only those shown. @param {Asked} asked @param {string} extension @param {string} mediaType */
async function download(asked, extension, mediaType) {
  const url = URL.createObjectURL(await (await post("query", { ...asked, context: here().context || undefined }, mediaType)).blob());
  make("a", { href: url, download: `results.${extension}` }).click();
  setTimeout(() => URL.revokeObjectURL(url), 60_000);
}

/** @param {Asked} asked @param {Results} first */
function table(asked, first) {
  const [body, count] = [make("tbody", {}), make("span", { class: "note", role: "status" })];
  const add = (/** @type {Results} */ { rows, more: hasMore }) => {
    body.append(...rows.map(({ cells, goal }) => make("tr", {}, ...cells.map((cell) => make("td", {}, sentence(cell))), make("td", {}, whyLink("why?", goal)))));
    [count.textContent, more.hidden, more.disabled] = [`${hasMore ? "The first " : ""}${counted(body.children.length, "row")}`, !hasMore, false];
  };
  const complain = (/** @type {unknown} */ error) => bar.after(failure(error));
  const more = button("More rows", () => {
    more.disabled = true;
    ask("query", { ...asked, offset: body.children.length }).then(add, complain);
  });
  const formats = Object.entries(first.graph ? GRAPH_FORMATS : ROW_FORMATS);
  const downloads = formats.map(([extension, type]) => button(extension.toUpperCase(), () => download(asked, extension, type).catch(complain), { class: "more" }));
  const bar = make("div", { class: "bar" }, count, first.rows.length > 0 && make("span", { class: "downloads" }, "Download", ...downloads));
  add(first);
  const head = make("thead", {}, make("tr", {}, ...first.variables.map((name) => make("th", {}, name)), make("td", {})));
  return [bar, first.rows.length > 0 && make("div", { class: "wide" }, make("table", {}, head, body)), more];
}

/** Giving a query up closes its connection, which stops the server's work on it. */
let running = new AbortController();
addEventListener("hashchange", () => here().view !== "query" && running.abort());

/** @param {import("./place.js").Place} place @param {import("./api.js").About} about */
export async function queryPage({ query, over = "presumed" }, about) {
  const open = (/** @type {string} */ text) => ({ view: "query", query: text, over: view.value });
  const submit = () => (text.field.value === here().query && view.value === over ? run() : go(open(text.field.value)));
  const offered = examples(about);
  const text = editor("query", "SPARQL query", query ?? history()[0] ?? offered[0][1], about.prefixes, submit, false);
  const [view, results] = [choice("View", VIEWS, over), make("div", { id: "results" })];

  const run = () => fill(results, async () => {
    const asked = { query: text.field.value, view: view.value };
    running.abort();
    running = new AbortController();
    /** @type {Results} */
    const first = await ask("query", asked, running.signal);
    if (first.fault?.line) text.mark(first.fault.line, first.fault.column ?? 1);
    if (first.fault) return [failure(first.fault.message)];
    history(asked.query);
    return [...first.warnings.map(warning), ...(first.answer === null ? table(asked, first) : [make("p", { class: "answer" }, String(first.answer))])];
  });

  const earlier = history().map((old) => make("li", {}, make("a", { href: link(open(old)) }, old.replace(/\s+/g, " "))));
  const form = make("form", {}, text.element, make("div", { class: "controls" }, make("button", { class: "primary", title: "Ctrl+Enter" }, "Run"), make("label", {}, "over ", view)));
  onSubmit(form, submit);
  if (query !== undefined) run();
  return [
    make("h1", {}, "Query"),
    make("div", { id: "examples", class: "controls" }, ...offered.map(([name, example]) => button(name, () => go(open(example))))),
    form,
    query === undefined && note("The data's prefixes need no declaration. Ctrl+Enter runs, and Ctrl+Space suggests."),
    earlier.length > 0 && make("details", { id: "history" }, make("summary", {}, "History"), make("ol", {}, ...earlier)),
    results,
  ];
}
