// The search field, and the list of all that it finds.

import { ask } from "./api.js";
import { byId, counted, grouped, make, note, onSubmit, paged } from "./dom.js";
import { go } from "./place.js";
import { suggestions } from "./suggestions.js";
import { openTerm, parted, termLink } from "./words.js";

/** @import {Page, Term} from "./api.js" */
/** @typedef {{term: Term, label: string | null}} Found */

/** What stands beside a term: its name if it goes by its label, and else the label. @param {Found} found */
export const remarks = ({ term, label }) => [make("span", { class: "note" }, term.label ? term.name : (label ?? "")), make("span", { class: "kind" }, term.kind)];

export function startSearch() {
  const field = /** @type {HTMLInputElement} */ (byId("words"));
  const showAll = () => go({ view: "search", words: field.value.trim() });
  const suggest = async () => {
    if (!field.value.trim()) return [];
    /** @type {Page<Found>} */
    const { items, total } = await ask("search", { words: field.value });
    const terms = items.map((found) => ({ content: [make("span", {}, found.term.label ?? parted(found.term.name).join("")), ...remarks(found)], take: () => openTerm(found.term.id) }));
    const last = total === 0 ? "Nothing is called that" : total > items.length && `and ${grouped(total - items.length)} more`;
    return [...terms, ...(last ? [{ content: [make("span", { class: "note" }, last)], take: showAll }] : [])];
  };
  Object.assign(field, { role: "combobox", ariaExpanded: "false" });
  field.after(suggestions(field, suggest, false));
  onSubmit(byId("search"), async () => {
    /** @type {Page<Found> | undefined} */
    const found = await ask("search", { words: field.value }).catch(() => undefined);
    const wanted = field.value.trim().toLowerCase();
    const isIt = (/** @type {Found} */ { term, label }) => [term.name, parted(term.name)[1], label].some((text) => text?.toLowerCase() === wanted);
    if (found?.total === 1 || (found?.total && isIt(found.items[0]))) openTerm(found.items[0].term.id);
    else if (wanted) showAll();
  });
  addEventListener("keydown", (event) => {
    if (event.key !== "/" || /** @type {Element} */ (event.target).closest("input, textarea, select")) return;
    event.preventDefault();
    field.select();
    field.focus();
  });
}

/** @param {import("./place.js").Place} place */
export async function results({ words = "" }) {
  const page = (/** @type {number} */ offset) => ask("search", { words, offset, long: "true" });
  /** @type {Page<Found>} */
  const first = await page(0);
  return [
    make("h1", {}, "Search"),
    note(first.total ? `${counted(first.total, "term")} for “${words}”.` : `Nothing is called “${words}”.`),
    paged("found", first, page, (found) => make("li", {}, termLink(found.term), ...remarks(found))),
  ];
}
