// A term's page.

import { ask } from "./api.js";
import { fill, grouped, later, make, note, paged } from "./dom.js";
import { picture } from "./picture.js";
import { link } from "./place.js";
import { reveal } from "./tree.js";
import { badge, inContext, parted, sentence, termLink, whyLink } from "./words.js";

/** @import {Page, Sentence, Term} from "./api.js" */
/** @typedef {{text: Sentence, standing: string, context: Term | null, goal: string | null}} Row */
/** @typedef {Page<Row> & {key: string, title: Sentence, incoming: boolean}} Group */
/** @typedef {{term: Term, heading: Sentence, label: string | null, comment: string | null, rank: string | null, isContext: boolean, path: Term[], groups: Group[]}} Description */

/** @param {Row} row */
const row = ({ text, standing, context, goal }) =>
  make("li", { class: standing }, badge(standing), make("span", {}, sentence(text), inContext(context)), whyLink("why?", goal, context));

/** One that came with no rows is folded, and fetches them when it is opened. @param {string} term @param {Group} group */
function section(term, group) {
  const page = (/** @type {number} */ offset) => ask("rows", { term, group: group.key, offset });
  const title = make("h2", {}, sentence(group.title), group.total > 1 && make("span", { class: "count" }, grouped(group.total)));
  if (group.items.length) return make("section", { class: "group" }, title, paged("rows", group, page, row));
  const rows = make("div", {});
  const folded = make("details", { class: "group" }, make("summary", {}, title), rows);
  folded.addEventListener("toggle", () => fill(rows, async () => [paged("rows", await page(0), page, row)]), { once: true });
  return folded;
}

/** @param {string} term */
async function withheld(term) {
  const page = (/** @type {number} */ offset) => ask("withheld", { term, offset });
  /** @type {Page<Row>} */
  const first = await page(0);
  const line = (/** @type {Row} */ { text, context, goal }) =>
    make("li", {}, badge("withheld", "not applied"), make("span", {}, sentence(text), inContext(context)), whyLink("why not?", goal, context));
  return [first.total > 0 && make("section", { id: "withheld" }, make("h2", {}, "Defaults that did not apply"), paged("rows", first, page, line))];
}

/** @param {Description} description */
function heading({ term, heading, label, comment, rank, isContext, path }) {
  const isBlank = term.id.startsWith("_:");
  const rankText = rank === "INF" ? "cannot exist" : rank === "0" ? null : rank && `rank ${rank}`;
  return [
    path.length > 1 && make("nav", { class: "path", "aria-label": "Ancestors" }, ...path.slice(0, -1).flatMap((above) => [termLink(above), " › "])),
    make("h1", {}, label ?? (isBlank ? sentence(heading) : parted(term.name).join(""))),
    note(badge("kind", isContext ? "context" : isBlank ? "blank node" : term.kind), " ", rankText && badge(rank === "INF" ? "problem" : "rank", rankText), " ", make("code", {}, label && !isBlank ? term.name : term.id)),
    comment && make("p", { class: "comment" }, comment),
    isContext && make("p", {}, make("a", { href: link({ view: "overview", context: term.id }) }, "See this context and its exceptions")),
  ];
}

/** @param {import("./place.js").Place} place */
export async function termPage({ term = "" }) {
  /** @type {Description} */
  const description = await ask("term", { term });
  const { id } = description.term;
  reveal(description.path);
  const [own, incoming] = [false, true].map((side) => description.groups.filter((group) => group.incoming === side).map((group) => section(id, group)));
  return [
    ...heading(description),
    later("", () => withheld(id)),
    ...own,
    incoming.length > 0 && make("h2", { class: "part" }, "Incoming links"),
    ...incoming,
    !id.startsWith("_:") && later("", async () => {
      const drawn = await picture({ around: id }).catch((error) => (error.cause === 404 ? null : note(error.message)));
      const larger = make("a", { href: link({ view: "picture", term: id }) }, "larger");
      return [drawn && make("h2", { class: "part" }, "Picture ", make("span", { class: "count" }, larger)), drawn];
    }),
  ];
}
