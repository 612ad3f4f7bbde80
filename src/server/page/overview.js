// The first view: what was read, what is wrong with it, and the defaults with their exceptions.

import { ask } from "./api.js";
import { counted, grouped, later, make, note, paged, warning } from "./dom.js";
import { badge, inContext, proof, sentence } from "./words.js";

/** @import {About, Page, Sentence, Step, Term} from "./api.js" */
/** @typedef {{kind: string, problem: boolean, cause: Sentence, members: Page<Sentence[]>, proof: Step[]}} Finding */
/** @typedef {{term: Sentence, context: Term | null, tie: boolean}} Exception */
/** @typedef {{position: number, text: Sentence, strength: string | null, exceptions: Page<Exception>}} Default */

const MOST_FILES = 4;
const MOST_WARNINGS = 3;

/** @type {Record<string, string>} */
const LOGICS = {
  rdfs: "RDFS with disjointness",
  rl: "OWL 2 RL",
  el: "OWL 2 EL",
  alc: "ALC with ranked defaults",
  dl: "OWL 2 DL",
  weighted: "ALC with weighted defaults",
  contexts: "contexts with exceptions",
};

/** @param {About} about */
function numbers({ counts, contexts }) {
  const derived = contexts.length ? [["cautious", "hold in contexts"]] : [["certain", "certain"], ["presumed", "presumed"]];
  const names = [["classes", "classes"], ["properties", "properties"], ["individuals", "individuals"], ["defaults", "defaults"], ["asserted", "asserted triples"], ...derived];
  return make("dl", { class: "numbers" }, ...names.map(([key, name]) => make("div", { class: key }, make("dt", {}, name), make("dd", {}, grouped(counts[key])))));
}

/** @param {string[]} all */
function warnings(all) {
  const rest = all.slice(MOST_WARNINGS);
  const folded = rest.length > 0 && make("details", {}, make("summary", {}, `and ${rest.length} more`), ...rest.map(warning));
  return all.length > 0 && make("section", { id: "warnings" }, make("h2", {}, "Warnings"), ...all.slice(0, MOST_WARNINGS).map(warning), folded);
}

/** @param {Finding} finding */
function finding({ kind, problem, cause, members, proof: steps }) {
  const member = (/** @type {Sentence[]} */ terms) => make("li", {}, ...terms.flatMap((term, at) => [at > 0 && " → ", sentence(term)]));
  const rest = members.total - members.items.length;
  const ids = (/** @type {Sentence} */ parts) => parts.flatMap((part) => (typeof part === "string" ? [] : [part.id]));
  const isNamedInCause = rest === 0 && ids(members.items.flat(2)).every((id) => ids(cause).includes(id)) && kind.startsWith("empty");
  return make("li", {},
    make("div", {}, badge(problem ? "problem" : "remark", kind.replace("-", " ")), " ", sentence(cause)),
    members.total > 0 && !isNamedInCause && make("ul", { class: "inline" }, ...members.items.map(member), rest > 0 && make("li", { class: "note" }, `and ${grouped(rest)} more`)),
    steps.length > 0 && make("details", {}, make("summary", {}, "Why"), proof(steps)));
}

async function findings() {
  /** @type {Page<Finding> & {problems: number, unread: number}} */
  const first = await ask("findings");
  const verdict = first.problems ? `${counted(first.problems, "problem")}, by cause.` : "Nothing is empty and nothing clashes.";
  const unread = first.unread > 0 && ` The logic did not read ${counted(first.unread, "axiom")} in full, which could hide problems.`;
  return [note(verdict, unread), paged("cards", first, (offset) => ask("findings", { offset }), finding)];
}

/** @param {Default} entry */
function withExceptions({ position, text, strength, exceptions }) {
  const exception = (/** @type {Exception} */ { term, context, tie }) =>
    make("li", {}, sentence(term, context?.id), inContext(context), tie && " ", tie && badge("remark", "tie"));
  const more = (/** @type {number} */ offset) => ask("defaults", { default: position, offset });
  return make("li", {},
    make("div", {}, sentence(text), " ", strength && badge("rank", strength)),
    exceptions.total > 0 && make("div", { class: "exceptions" }, make("span", { class: "note" }, "not for"), paged("inline", exceptions, more, exception)));
}

async function defaults() {
  /** @type {Page<Default>} */
  const first = await ask("defaults");
  if (!first.total) return [note("The input has no defaults. A triple such as :Bird ty:sc_t :Flier says that birds typically fly.")];
  return [paged("cards", first, (offset) => ask("defaults", { offset }), withExceptions)];
}

export async function overview() {
  /** @type {About} */
  const about = await ask("about");
  const files = about.files.map((file) => file.split(/[/\\]/).pop());
  const source = files.length > MOST_FILES ? counted(files.length, "file") : files.join(", ") || "The store";
  const context = about.contexts.find(({ id }) => id === about.context);
  return [
    make("h1", {}, "Overview"),
    note(`${source}, read as ${LOGICS[about.logic]} (`, make("code", {}, `--logic ${about.logic}`), ")", about.closure && `, under the ${about.closure} closure`, "."),
    numbers(about),
    warnings(about.warnings),
    make("section", { id: "findings" }, make("h2", {}, "Check"), later("", findings)),
    make("section", { id: "defaults" }, make("h2", {}, "Defaults and their exceptions", context && ` in ${context.label ?? context.name}`), later("", defaults)),
  ];
}
