// Elements. Data reaches the page through text nodes and attribute values only, so none of it is ever markup.

/** @typedef {Node | string | false | null | undefined} Child */

/** @param {Child[]} children */
const present = (children) => /** @type {(Node | string)[]} */ (children.filter(Boolean));

/**
 * @template {keyof HTMLElementTagNameMap} Tag
 * @param {Tag} tag @param {Record<string, string>} attributes @param {Child[]} children
 */
export function make(tag, attributes, ...children) {
  const element = document.createElement(tag);
  Object.entries(attributes).forEach(([name, value]) => element.setAttribute(name, value));
  element.append(...present(children));
  return element;
}

export const byId = (/** @type {string} */ id) => /** @type {HTMLElement} */ (document.getElementById(id));

/** @param {string} label @param {() => void} action @param {Record<string, string>} attributes */
export function button(label, action, attributes = {}) {
  const element = make("button", { type: "button", ...attributes }, label);
  element.addEventListener("click", action);
  return element;
}

/** @param {string} label @param {Record<string, string>} choices the text for each value @param {string} chosen */
export function choice(label, choices, chosen) {
  const element = make("select", { "aria-label": label }, ...Object.entries(choices).map(([value, text]) => make("option", { value }, text)));
  element.value = chosen;
  return element;
}

/** @param {HTMLElement} form @param {() => void} action */
export function onSubmit(form, action) {
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    action();
  });
}

export const note = (/** @type {Child[]} */ ...children) => make("p", { class: "note" }, ...children);
export const warning = (/** @type {string} */ text) => make("p", { class: "warning" }, text);
export const failure = (/** @type {unknown} */ error) => make("p", { class: "error", role: "alert" }, error instanceof Error ? error.message : String(error));
export const grouped = (/** @type {number} */ number) => number.toLocaleString("en");
export const counted = (/** @type {number} */ number, /** @type {string} */ one, many = `${one}s`) => `${grouped(number)} ${number === 1 ? one : many}`;

/** @type {WeakMap<HTMLElement, object>} */
const latest = new WeakMap();

/** Fills an element, unless it has been given other work since. @param {HTMLElement} element @param {() => Promise<Child[]>} work */
export async function fill(element, work) {
  const ticket = {};
  latest.set(element, ticket);
  element.setAttribute("aria-busy", "true");
  const children = await work().catch((error) => [failure(error)]);
  if (latest.get(element) !== ticket) return;
  element.replaceChildren(...present(children));
  element.removeAttribute("aria-busy");
}

/** A part of a view that comes when it is ready, and holds up no other. @param {string} name @param {() => Promise<Child[]>} work */
export function later(name, work) {
  const element = make("div", { class: name });
  fill(element, work);
  return element;
}

/**
 * A list that grows by a page at each click.
 * @template Item
 * @param {string} name
 * @param {import("./api.js").Page<Item>} first
 * @param {(offset: number) => Promise<import("./api.js").Page<Item>>} next
 * @param {(item: Item) => HTMLElement} show
 */
export function paged(name, first, next, show) {
  const list = make("ul", { class: name });
  const add = (/** @type {import("./api.js").Page<Item>} */ page) => {
    list.append(...page.items.map(show));
    more.textContent = `and ${grouped(page.total - list.children.length)} more`;
    more.hidden = list.children.length >= page.total;
  };
  const more = button("", () => {
    if (more.hasAttribute("aria-busy")) return;
    const [shown, hadFocus] = [list.children.length, document.activeElement === more];
    more.setAttribute("aria-busy", "true");
    next(shown)
      .then(add, (error) => more.after(failure(error)))
      .finally(() => {
        more.removeAttribute("aria-busy");
        if (hadFocus) list.children[shown]?.querySelector("a")?.focus();
      });
  }, { class: "more" });
  add(first);
  return make("div", { class: "paged" }, list, more);
}
