// The side panel: any goal, and why it follows or does not.

import { ask } from "./api.js";
import { button, byId, fill, make, note, onSubmit, warning } from "./dom.js";
import { editor } from "./editor.js";
import { go, withGoal } from "./place.js";
import { proof } from "./words.js";

/** @param {string} goal @param {string | undefined} context */
async function verdict(goal, context) {
  if (!goal.trim()) return [note("Type a goal in Turtle, such as :tweety a :Flier. A blank node means “something”.")];
  /** @type {{holds: boolean, steps: import("./api.js").Step[], warnings: string[]}} */
  const { holds, steps, warnings } = await ask("why", { goal, ...(context && { context }) });
  return [make("h2", { class: holds ? "yes" : "no" }, holds ? "Why it holds" : "Why it does not hold"), ...warnings.map(warning), proof(steps)];
}

/** @type {Element | null} */
let opener = null;

function close() {
  go(withGoal(undefined));
  if (opener instanceof HTMLElement) opener.focus();
}

/** @param {import("./place.js").Place} place @param {import("./api.js").About} about */
export function showWhy({ why, whyIn }, about) {
  const panel = byId("why");
  panel.hidden = why === undefined;
  if (why === undefined) return document.querySelector(".chosen")?.classList.remove("chosen");
  const wasTyped = panel.contains(document.activeElement);
  opener = wasTyped ? opener : document.activeElement;
  const explain = () => go(withGoal(goal.field.value, whyIn));
  const goal = editor("goal", "Goal", why, about.prefixes, explain, true);
  const context = about.contexts.find(({ id }) => id === whyIn);
  const form = make("form", {}, goal.element, make("button", {}, "Explain"), context && make("span", { class: "note" }, ` in ${context.label ?? context.name}`));
  const answer = make("div", { "aria-live": "polite" });
  onSubmit(form, explain);
  panel.replaceChildren(make("div", { class: "bar" }, make("strong", {}, "Goal"), button("×", close, { "aria-label": "Close the explanation" })), form, answer);
  panel.onkeydown = (event) => void (event.key === "Escape" && close());
  (wasTyped || !why ? goal.field : panel).focus({ preventScroll: true });
  fill(answer, () => verdict(why, whyIn));
}
