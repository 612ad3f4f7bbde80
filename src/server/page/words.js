// Terms, sentences and proofs as elements.

import { make } from "./dom.js";
import { go, link, withGoal } from "./place.js";

/** @import {Sentence, Step, Term} from "./api.js" */

/** A term by its label where its name says nothing. @param {Term} term @param {string} [context] */
export function termLink(term, context) {
  const place = { view: "term", term: term.id, ...(context && { context }) };
  const [prefix, local] = term.label ? ["", term.label] : parted(term.name);
  const title = term.name === "…" ? "All about this blank node" : term.label ? term.name : term.id;
  const classes = ["term", term.label?.includes(" ") && "spaced", term.deprecated && "deprecated"].filter(Boolean);
  return make("a", { href: link(place), title, class: classes.join(" ") }, prefix && make("span", { class: "prefix" }, prefix, make("wbr", {})), local);
}

/** The prefix and the rest. Of a whole IRI, only the last part. @param {string} name */
export function parted(name) {
  const [, sign, last] = /^<.*([#/])([^#/]+)>$/.exec(name) ?? [];
  return last ? [`…${sign}`, last] : (/^([^<:]*:)(.+)$/.exec(name)?.slice(1) ?? ["", name]);
}

/** @param {Sentence} parts @param {string} [context] that of its links */
export const sentence = (parts, context) =>
  make("span", { class: parts.length > 1 ? "sentence" : "" }, ...parts.map((part) => (typeof part === "string" ? part : termLink(part, context))));

/** @type {Record<string, string>} */
const MEANINGS = {
  asserted: "It is stated in the input",
  default: "It is stated in the input, as a default",
  certain: "It follows for certain",
  presumed: "It follows by default, and an exception could withdraw it",
};

export const badge = (/** @type {string} */ kind, text = kind) => make("span", { class: `badge ${kind}`, title: MEANINGS[kind] ?? "" }, text);

export const inContext = (/** @type {Term | null} */ context) => context && make("span", { class: "note" }, " in ", termLink(context));

/** @param {string} label @param {string | null} goal @param {Term | null} [context] */
export function whyLink(label, goal, context) {
  if (!goal) return null;
  const element = make("a", { class: "why", href: link(withGoal(goal, context?.id)), title: goal }, label);
  element.addEventListener("click", () => {
    document.querySelector(".chosen")?.classList.remove("chosen");
    element.closest("li, tr")?.classList.add("chosen");
  });
  return element;
}

/** @param {Step[]} steps @returns {HTMLElement} */
export function proof(steps) {
  const item = (/** @type {Step} */ { statement, reason, files, omitted, premises }) => {
    const source = files.length > 0 && ` in ${files.map((file) => file.split(/[/\\]/).pop()).join(", ")}`;
    const why = reason.length > 0 && make("div", { class: "note", title: files.join("\n") }, sentence(reason), source, omitted && ` (${omitted})`);
    return make("li", {}, make("div", {}, sentence(statement)), why, premises.length > 0 && proof(premises));
  };
  return make("ul", { class: "proof" }, ...steps.map(item));
}

export const openTerm = (/** @type {string} */ id) => go({ view: "term", term: id });
