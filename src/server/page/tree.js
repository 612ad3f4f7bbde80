// The class and property trees. A branch is fetched when it is opened.

import { ask } from "./api.js";
import { button, byId, counted, failure, grouped, make } from "./dom.js";
import { termLink } from "./words.js";

/** @import {Page, Term} from "./api.js" */
/** @typedef {{term: Term, children: number, uses: number}} Branch */

/** @type {Record<string, {title: string, use: string}>} */
const TREES = { classes: { title: "Classes", use: "member" }, properties: { title: "Properties", use: "triple" } };

let [shown, root] = ["classes", make("ul", {})];
/** Each list of children is fetched once, and a page at a time. @type {WeakMap<Element, Promise<void>>} */
const loading = new WeakMap();

const rowOf = (/** @type {Element | null | undefined} */ item) => /** @type {HTMLElement | null} */ (item?.querySelector("[role=treeitem]"));
const listOf = (/** @type {Element} */ item) => /** @type {HTMLElement} */ (item.lastElementChild);
const childOf = (/** @type {Element} */ list, /** @type {string} */ id) => /** @type {HTMLElement[]} */ ([...list.children]).find((item) => item.dataset.term === id);

/** @param {Branch} branch */
function item({ term, children, uses }) {
  const row = termLink(term);
  Object.assign(row, { role: "treeitem", tabIndex: -1, ariaExpanded: children ? "false" : null });
  const twisty = make("span", { class: "twisty", "aria-hidden": "true" });
  const count = (/** @type {number} */ number, /** @type {string} */ name, /** @type {string} */ title) =>
    number > 0 && make("span", { class: name, title }, grouped(number));
  const line = make("div", { class: "line" }, twisty, row, count(children, "below", counted(children, "child", "children")), count(uses, "uses", counted(uses, TREES[shown].use)));
  const element = make("li", { role: "none", "data-term": term.id }, line, make("ul", { role: "group", hidden: "" }));
  twisty.addEventListener("click", () => setOpen(element, row.ariaExpanded === "false"));
  return element;
}

/** @param {HTMLElement} list @param {string | undefined} term @param {number} offset @param {string} [showing] a child to fetch even if it is on a later page */
async function addPage(list, term, offset, showing) {
  /** @type {Page<Branch> & {showing: Branch | null}} */
  const page = await ask("tree", { of: shown, term, offset, showing });
  list.querySelector(":scope > .rest")?.remove();
  const items = page.items.map((branch) => childOf(list, branch.term.id) ?? item(branch));
  const later = [...list.children].slice(offset).filter((other) => !items.includes(/** @type {HTMLElement} */ (other)));
  list.append(...items, ...later, ...(page.showing && !childOf(list, page.showing.term.id) ? [item(page.showing)] : []));
  const rest = page.total - list.children.length;
  const fetchMore = () => addPage(list, term, offset + items.length).then(() => focus(rowOf(list.children[offset + items.length])));
  if (rest > 0) list.append(make("li", { class: "rest", role: "none" }, button(`and ${grouped(rest)} more`, fetchMore, { class: "more", role: "treeitem", tabindex: "-1" })));
}

/** @param {HTMLElement} list @param {string | undefined} term */
function load(list, term) {
  const work = loading.get(list) ?? addPage(list, term, 0).catch((error) => list.replaceChildren(failure(error)));
  loading.set(list, work);
  return work;
}

/** @param {HTMLElement} element @param {boolean} isOpen */
async function setOpen(element, isOpen) {
  const row = rowOf(element);
  if (!row?.ariaExpanded) return;
  [row.ariaExpanded, listOf(element).hidden] = [String(isOpen), !isOpen];
  if (isOpen) await load(listOf(element), element.dataset.term);
}

/** The tree is one stop for Tab, and the arrows move within it. @param {HTMLElement | null | undefined} row */
function setStop(row) {
  if (!row) return;
  root.querySelector("[tabindex='0']")?.setAttribute("tabindex", "-1");
  row.tabIndex = 0;
}

/** @param {HTMLElement | null | undefined} row */
function focus(row) {
  setStop(row);
  row?.focus();
}

/** @param {KeyboardEvent} event */
function onKey(event) {
  const row = /** @type {HTMLElement} */ (event.target);
  const rows = /** @type {HTMLElement[]} */ ([...root.querySelectorAll("[role=treeitem]")]).filter((other) => !other.closest("[hidden]"));
  const [at, element] = [rows.indexOf(row), /** @type {HTMLElement} */ (row.closest("li"))];
  /** @type {Record<string, () => unknown>} */
  const moves = {
    ArrowDown: () => focus(rows[at + 1]),
    ArrowUp: () => focus(rows[at - 1]),
    Home: () => focus(rows[0]),
    End: () => focus(rows.at(-1)),
    ArrowRight: () => (row.ariaExpanded === "true" ? focus(rows[at + 1]) : setOpen(element, true)),
    ArrowLeft: () => (row.ariaExpanded === "true" ? setOpen(element, false) : focus(rowOf(element.parentElement?.closest("li")))),
  };
  if (!Object.hasOwn(moves, event.key) || event.altKey) return;
  event.preventDefault();
  moves[event.key]();
}

/** Starts a tree afresh. @param {string} which */
export async function plant(which = shown) {
  const hadFocus = byId("tree").contains(document.activeElement);
  [shown, root] = [which, make("ul", { role: "tree", "aria-label": TREES[which].title })];
  root.addEventListener("keydown", onKey);
  const tabs = Object.entries(TREES).map(([name, { title }]) => button(title, () => plant(name), { "aria-pressed": String(name === which) }));
  const legend = make("div", { class: "legend", "aria-hidden": "true" }, make("span", {}, "name (children)"), make("span", {}, `${TREES[which].use}s`));
  byId("tree").replaceChildren(make("div", { class: "tabs" }, ...tabs), legend, root);
  if (hadFocus) tabs.find((tab) => tab.ariaPressed === "true")?.focus();
  await load(root, undefined);
  setStop(rowOf(root));
}

/** Opens the way to a term, and marks it. @param {Term[]} path from a root; empty for a term that is in no tree */
export async function reveal(path) {
  root.querySelector("[aria-current]")?.removeAttribute("aria-current");
  const last = path.at(-1);
  if (!last) return;
  const which = last.kind === "class" ? "classes" : "properties";
  if (which !== shown) await plant(which);
  // A term with several parents stays where the reader found it.
  let element = /** @type {HTMLElement[]} */ ([...root.querySelectorAll("li")]).find((other) => other.dataset.term === last.id && !other.closest("[hidden]"));
  for (const { id } of element ? [] : path) {
    const [list, parent] = [element ? listOf(element) : root, element?.dataset.term];
    await (element ? setOpen(element, true) : load(root, undefined));
    if (!childOf(list, id)) await addPage(list, parent, 0, id);
    element = childOf(list, id);
    if (!element) return;
  }
  const row = rowOf(element);
  row?.setAttribute("aria-current", "page");
  row?.scrollIntoView({ block: "nearest" });
  setStop(row);
  if (element) await setOpen(element, true);
}
