// Data reaches the page through text nodes only, and pictures through <img>, so none of it is ever markup.

/** @typedef {{type: "triple", value: {subject: Term, predicate: Term, object: Term}}} TripleTerm */
/** @typedef {{type: "uri" | "bnode" | "literal", value: string, datatype?: string, "xml:lang"?: string}} SimpleTerm */
/** @typedef {TripleTerm | SimpleTerm} Term */
/** @typedef {Record<string, Term>} Row */
/** @typedef {{head: {vars: string[]}, results: {bindings: Row[]}, boolean?: boolean}} Results */
/** @typedef {{statement: string, reason: string, premises: Step[], repeated?: boolean, shown?: {statement?: string, reason?: string}}} Step */
/** @typedef {Node | string} Child */

const GRAPH = "urn:typica:graph:";
const TYPE = "http://www.w3.org/1999/02/22-rdf-syntax-ns#type";
const MOST_ROWS = 500;
const EXAMPLES = {
  Presumed: "SELECT ?s ?p ?o { GRAPH graph:presumed { ?s ?p ?o } } LIMIT 100",
  Certain: "SELECT ?s ?p ?o { GRAPH graph:strict { ?s ?p ?o } } LIMIT 100",
  Exceptions: "SELECT ?exception ?although ?typically {\n  GRAPH graph:report { [] a ty:Exception ; ty:about ?exception ; ty:source ?although ; ty:target ?typically }\n}",
  "Largest classes": "SELECT ?class (COUNT(*) AS ?members) { ?x a ?class }\nGROUP BY ?class ORDER BY DESC(?members) LIMIT 20",
  Graphs: "SELECT ?graph (COUNT(*) AS ?triples) { GRAPH ?graph { ?s ?p ?o } } GROUP BY ?graph",
};

const byId = (/** @type {string} */ id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
/** @type {{prefixes: Record<string, string>, logic: string}} */
const about = JSON.parse(byId("about").textContent ?? "");

/** @param {string} tag @param {string} className @param {Child[]} children */
function make(tag, className, ...children) {
  const element = document.createElement(tag);
  element.className = className;
  element.append(...children);
  return element;
}

/** @param {string} label @param {string} className @param {() => void} action */
function button(label, className, action) {
  const element = make("button", className, label);
  element.addEventListener("click", (event) => {
    event.stopPropagation();
    action();
  });
  return element;
}

const note = (/** @type {string} */ text) => make("p", "note", text);

/** @param {string} iri */
function shortIri(iri) {
  const fitting = Object.entries(about.prefixes).filter(([, start]) => iri.startsWith(start) && /^[\p{L}\d_-]*$/u.test(iri.slice(start.length)));
  const best = fitting.sort((a, b) => b[1].length - a[1].length)[0];
  return best ? `${best[0]}:${iri.slice(best[1].length)}` : `<${iri}>`;
}

/** A term as Turtle. @param {Term} term @param {(iri: string) => string} writeIri @returns {string} */
function turtle(term, writeIri = (iri) => `<${iri}>`) {
  if (term.type === "triple") {
    const { subject, predicate, object } = term.value;
    return `<<( ${[subject, predicate, object].map((part) => turtle(part, writeIri)).join(" ")} )>>`;
  }
  if (term.type !== "literal") return term.type === "uri" ? writeIri(term.value) : `_:${term.value}`;
  const suffix = term["xml:lang"] ? `@${term["xml:lang"]}` : term.datatype ? `^^${writeIri(term.datatype)}` : "";
  return JSON.stringify(term.value) + suffix;
}

/** @param {Term | undefined} term @returns {Child} */
function shown(term) {
  if (!term) return "";
  if (term.type === "uri") return term.value === TYPE ? "a" : button(shortIri(term.value), "term", () => open(term.value));
  const isNumber = term.type === "literal" && /XMLSchema#(integer|decimal|double|boolean)$/.test(term.datatype ?? "");
  return isNumber ? term.value : turtle(term, shortIri);
}

/** @param {string} route @param {Record<string, string>} parameters @param {string} accept */
async function call(route, parameters, accept) {
  const response = await fetch(route, { method: "POST", body: new URLSearchParams(parameters), headers: { accept } });
  if (!response.ok) throw new Error(await response.text());
  return response;
}

/** @param {string} query @param {string} view @returns {Promise<Row[]>} */
async function select(query, view) {
  return (await (await call("query", { query, view }, "application/sparql-results+json")).json()).results.bindings;
}

/** @type {Map<string, object>} */
const latest = new Map();

/** Fills a part of the page, unless a later request for it has been made. @param {string} id @param {() => Promise<Child[]>} work */
async function fill(id, work) {
  const ticket = {};
  latest.set(id, ticket);
  byId(id).hidden = false;
  byId(id).replaceChildren(note("Working…"));
  const children = await work().catch((error) => [make("p", "error", error.message)]);
  if (latest.get(id) === ticket) byId(id).replaceChildren(...children);
}

/** @param {Step[]} steps @returns {HTMLElement} */
function tree(steps) {
  const item = (/** @type {Step} */ step) =>
    make("li", "", make("div", "statement", step.shown?.statement ?? step.statement), make("div", "note", (step.shown?.reason ?? step.reason) + (step.repeated ? " (shown above)" : "")), tree(step.premises));
  return make("ul", "", ...steps.map(item));
}

/** @param {Term[]} triple @param {Record<string, string>} standpoint */
function explain(triple, standpoint) {
  const goal = triple.map((term) => turtle(term)).join(" ");
  fill("why", async () => {
    const answer = await (await call("explain", { goal, ...standpoint }, "application/json")).json();
    return [make("h2", "", answer.holds ? "Why it holds" : "Why it does not hold"), tree(answer.steps)];
  });
  byId("why").scrollIntoView({ block: "nearest" });
}

/** @param {(Term | undefined)[]} cells @param {Term[] | undefined} triple @param {Record<string, string>} standpoint */
function row(cells, triple, standpoint) {
  const element = make("tr", triple ? "triple" : "", ...cells.map((term) => make("td", "", shown(term))));
  if (triple) {
    const choose = () => {
      document.querySelector(".chosen")?.classList.remove("chosen");
      element.classList.add("chosen");
      explain(triple, standpoint);
    };
    element.append(make("td", "why", button("why?", "", choose)));
    element.addEventListener("click", choose);
  }
  return element;
}

function runQuery() {
  const [query, view] = [byId("query").value, byId("view").value];
  fill("results", async () => {
    const accept = "application/sparql-results+json";
    const response = await call("query", { query, view }, accept);
    /** @type {Results} */
    const answer = await response.json();
    if (answer.boolean !== undefined) return [make("p", "statement", String(answer.boolean))];
    const [names, rows] = [answer.head.vars, answer.results.bindings];
    const isTriple = ["s p o", "subject predicate object"].includes(names.join(" "));
    const lines = rows.slice(0, MOST_ROWS).map((values) => {
      const cells = names.map((name) => values[name]);
      return row(cells, isTriple && cells.every(Boolean) ? cells : undefined, {});
    });
    const count = `${rows.length} ${rows.length === 1 ? "row" : "rows"}${rows.length > MOST_ROWS ? `, of which ${MOST_ROWS} are shown` : ""}`;
    return [note(count), make("table", "", make("tr", "", ...names.map((name) => make("th", "", name))), ...lines)];
  });
}

/** The heading of a graph's triples, and the context that they are about. @param {string} graph @returns {[string, Record<string, string>]} */
function kindOf(graph) {
  const name = graph.startsWith(GRAPH) ? graph.slice(GRAPH.length) : "";
  const [, kind, context] = /^(cautious|brave):(.*)/.exec(name) ?? [];
  if (context) return [`${kind === "brave" ? "Possible" : "Holds"} in ${shortIri(context)}`, { context: `<${context}>` }];
  if (name) return [name === "strict" ? "Certain" : "Presumed", {}];
  return about.logic === "contexts" && graph ? [`Asserted in ${shortIri(graph)}`, { context: `<${graph}>` }] : ["Asserted", {}];
}

/** @param {string} iri */
async function describe(iri) {
  /** @type {Term} */
  const subject = { type: "uri", value: iri };
  const rows = await select(
    `SELECT ?g ?p ?o { { <${iri}> ?p ?o } UNION { GRAPH ?g { <${iri}> ?p ?o } FILTER(${about.logic === "contexts"} || STRSTARTS(STR(?g), "${GRAPH}")) } }
     ORDER BY ?g ?p ?o LIMIT ${MOST_ROWS * 4}`,
    "asserted",
  );
  const heading = make("h2", "", shortIri(iri));
  /** @type {Map<string, HTMLElement[]>} */
  const groups = new Map(about.logic === "contexts" ? [] : ["Asserted", "Certain", "Presumed"].map((name) => [name, []]));
  for (const { g, p, o } of rows) {
    const graph = String(g?.value ?? "");
    if (graph === `${GRAPH}ranks`) {
      heading.append(make("span", "rank", `rank ${o.value}`));
    } else {
      const [name, standpoint] = kindOf(graph);
      groups.set(name, [...(groups.get(name) ?? []), row([p, o], [subject, p, o], standpoint)]);
    }
  }
  const picture = new Image();
  picture.alt = `${shortIri(iri)} and its neighbours in the schema`;
  picture.addEventListener("error", () => picture.remove());
  picture.src = `draw?${new URLSearchParams({ around: `<${iri}>` })}`;
  const parts = [...groups].flatMap(([name, lines]) => [make("h3", "", name), lines.length ? make("table", "", ...lines) : note("Nothing.")]);
  return [heading, ...parts, ...(rows.length === MOST_ROWS * 4 ? [note("There is more; a query shows it.")] : []), picture];
}

/** @param {string} iri */
function open(iri) {
  location.hash = encodeURIComponent(iri);
}

function showLocation() {
  const iri = new URLSearchParams(`iri=${location.hash.slice(1)}`).get("iri") ?? "";
  // What an IRI cannot hold could end it inside a query.
  byId("term").hidden = !/^[^\s<>"{}|^`\\]+$/.test(iri);
  if (!byId("term").hidden) fill("term", () => describe(iri));
}

/** @param {string} words */
async function find(words) {
  const [, prefix, local] = /^([^:/]*):(.*)/.exec(words) ?? [];
  const wanted = Object.hasOwn(about.prefixes, prefix) ? about.prefixes[prefix] + local : words.replace(/^<|>$/g, "");
  const has = (/** @type {string} */ variable) => `CONTAINS(LCASE(STR(${variable})), LCASE(${JSON.stringify(wanted)}))`;
  const anywhere = (/** @type {string} */ pattern) => `{ ${pattern} } UNION { GRAPH ?g { ${pattern} } FILTER(?g != <${GRAPH}report>) }`;
  const rows = await select(
    `SELECT DISTINCT ?t { { ${anywhere("?t ?p ?o")} FILTER(${has("?t")}) } UNION { ${anywhere("?t <http://www.w3.org/2000/01/rdf-schema#label> ?label")} FILTER(${has("?label")}) }
       UNION { ${anywhere("?s ?p ?t")} FILTER(isIRI(?t) && ${has("?t")}) } FILTER(isIRI(?t)) } LIMIT 200`,
    "asserted",
  );
  const found = rows.map(({ t }) => String(t.value)).sort((a, b) => a.length - b.length || Number(b.endsWith(wanted)) - Number(a.endsWith(wanted)));
  if (found.length === 0) return [note(`Nothing is called “${words}”.`)];
  open(found[0]);
  return [make("h2", "", "Found"), ...found.slice(0, 30).map((iri) => button(shortIri(iri), "term", () => open(iri)))];
}

/** @param {string} query */
function tryExample(query) {
  byId("query").value = query;
  runQuery();
}

/** @param {string} id @param {() => void} action */
function onSubmit(id, action) {
  byId(id).addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

byId("logic").textContent = `logic ${about.logic}`;
byId("examples").append(...Object.entries(EXAMPLES).map(([name, query]) => button(name, "", () => tryExample(query))));
byId("query").addEventListener("keydown", (event) => event.key === "Enter" && (event.ctrlKey || event.metaKey) && runQuery());
onSubmit("ask", runQuery);
onSubmit("search", () => fill("found", () => find(byId("words").value.trim())));
addEventListener("hashchange", showLocation);
showLocation();
tryExample(about.logic === "contexts" ? EXAMPLES.Graphs : EXAMPLES.Presumed);
