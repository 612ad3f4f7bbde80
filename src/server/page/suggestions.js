// A list of suggestions for a field, chosen from by arrows and Enter, or by a click.

import { make } from "./dom.js";

/** @typedef {{content: import("./dom.js").Child[], take: () => void}} Suggestion */

const PAUSE = 90;

/**
 * @param {HTMLInputElement | HTMLTextAreaElement} field
 * @param {() => Promise<Suggestion[]>} suggest
 * @param {boolean} choosesFirst whether Enter takes the first without an arrow
 */
export function suggestions(field, suggest, choosesFirst) {
  const list = make("ul", { class: "suggestions", role: "listbox", id: `${field.id}-suggestions`, hidden: "" });
  /** @type {Suggestion[]} */
  let offered = [];
  let [chosen, turn] = [-1, 0];

  const choose = (/** @type {number} */ position) => {
    chosen = position;
    [...list.children].forEach((option, at) => (option.ariaSelected = String(at === chosen)));
    list.children[chosen]?.scrollIntoView({ block: "nearest" });
    field.setAttribute("aria-activedescendant", list.children[chosen]?.id ?? "");
  };
  const show = (/** @type {Suggestion[]} */ all) => {
    [offered, list.hidden] = [all, all.length === 0];
    if (field.role) field.ariaExpanded = String(!list.hidden);
    list.replaceChildren(...all.map(({ content }, at) => make("li", { role: "option", id: `${list.id}-${at}` }, ...content)));
    choose(choosesFirst ? 0 : -1);
  };
  const close = () => {
    turn += 1;
    show([]);
  };
  const take = (/** @type {number} */ position) => {
    const suggestion = offered[position];
    close();
    suggestion?.take();
  };
  const refresh = () => {
    const own = ++turn;
    // What is shown is for the text as it was, so Enter must not take it.
    choose(-1);
    setTimeout(async () => {
      const all = own === turn ? await suggest().catch(() => []) : [];
      if (own === turn) show(all);
    }, PAUSE);
  };

  field.setAttribute("aria-controls", list.id);
  field.setAttribute("aria-autocomplete", "list");
  field.addEventListener("input", refresh);
  field.addEventListener("blur", close);
  field.addEventListener("click", close);
  /** @type {HTMLElement} */ (field).addEventListener("keydown", (event) => {
    const step = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (event.key === " " && event.ctrlKey) refresh();
    else if (event.key === "Enter" && (chosen < 0 || list.hidden || event.ctrlKey || event.metaKey)) return close();
    else if (list.hidden) return;
    else if (step) choose((Math.max(chosen, step > 0 ? -1 : 0) + step + offered.length) % offered.length);
    else if (event.key === "Enter" || (event.key === "Tab" && choosesFirst && chosen >= 0)) take(chosen);
    else if (event.key === "Escape") close();
    else return event.key.startsWith("Arrow") ? close() : undefined;
    event.preventDefault();
    event.stopPropagation();
  });
  // The field keeps the focus.
  list.addEventListener("mousedown", (event) => event.preventDefault());
  list.addEventListener("click", (event) => take([...list.children].findIndex((option) => option.contains(/** @type {Node} */ (event.target)))));
  return list;
}
