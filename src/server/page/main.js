// Shows the view that the URL names.

import { ask } from "./api.js";
import { byId, failure, fill, make } from "./dom.js";
import { overview } from "./overview.js";
import { picturePage } from "./picture.js";
import { go, here, link, withGoal } from "./place.js";
import { queryPage } from "./query.js";
import { results, startSearch } from "./search.js";
import { termPage } from "./term.js";
import { plant, reveal } from "./tree.js";
import { showWhy } from "./why.js";

/** @import {About} from "./api.js" */
/** @import {Place} from "./place.js" */

/** @type {Record<string, (place: Place, about: About) => Promise<import("./dom.js").Child[]>>} */
const VIEWS = { overview, term: termPage, search: results, query: queryPage, picture: picturePage };

const [main, side, contexts] = [byId("main"), /** @type {HTMLDetailsElement} */ (byId("side")), /** @type {HTMLSelectElement} */ (byId("context"))];
const narrow = matchMedia("(max-width: 52rem)");

/** @type {Place | undefined} */
let last;

/** @param {Place} place */
function showViews(place) {
  const entry = (/** @type {string} */ title, /** @type {Place} */ target, /** @type {boolean} */ isCurrent) =>
    make("a", { href: link(target), ...(isCurrent && { "aria-current": "page" }) }, title);
  const views = ["Overview", "Query", "Picture"].map((title) => entry(title, { view: title.toLowerCase() }, place.view === title.toLowerCase()));
  byId("views").replaceChildren(...views, entry("Explain", withGoal(place.why ?? "", place.whyIn), false));
}

/** @param {About} about */
async function show(about) {
  const [place, earlier] = [here(), last];
  last = place;
  const differs = (/** @type {string[]} */ keys) => !earlier || keys.some((key) => place[key] !== earlier[key]);
  const ownKeys = Object.keys({ ...place, ...earlier }).filter((key) => !key.startsWith("why"));
  showViews(place);
  if (differs(["context"])) {
    contexts.value = place.context ?? about.context ?? "";
    plant();
  }
  if (differs(["why", "whyIn", "context"])) showWhy(place, about);
  if (!differs(ownKeys)) return;
  if (place.view !== "term") reveal([]);
  side.open = !narrow.matches;
  await fill(main, () => (Object.hasOwn(VIEWS, place.view ?? "") ? VIEWS[place.view ?? ""] : overview)(place, about));
  document.title = `${main.querySelector("h1")?.textContent ?? "Error"} · typica`;
  main.scrollTo(0, 0);
  // The tree keeps the focus, so that one can go on through it.
  const keepsFocus = !earlier || place.why !== undefined || (side.open && side.contains(document.activeElement)) || document.activeElement === contexts;
  if (!keepsFocus) (main.querySelector("textarea") ?? main).focus({ preventScroll: true });
}

async function start() {
  /** @type {About} */
  const about = await ask("about", { context: undefined });
  byId("contexts").hidden = about.contexts.length === 0;
  contexts.append(make("option", { value: "" }, "none: the global knowledge"), ...about.contexts.map(({ id, name, label }) => make("option", { value: id }, label ?? name)));
  contexts.addEventListener("change", () => go({ ...here(), context: contexts.value, whyIn: undefined }));
  byId("skip").addEventListener("click", () => main.focus());
  narrow.addEventListener("change", () => (side.open = !narrow.matches));
  startSearch();
  addEventListener("hashchange", () => show(about));
  await show(about);
}

main.setAttribute("aria-busy", "true");
start().catch((error) => fill(main, async () => [failure(error)]));
