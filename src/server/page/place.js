// Where the reader is. All of it is in the URL, so that a view can be shared and Back works.

/** @typedef {Record<string, string | undefined>} Place a view and its parameters; `why` is the goal in the side panel */

/** @returns {Place} */
export function here() {
  const hash = location.hash.slice(1);
  if (hash && !hash.startsWith("/")) {
    // A bare IRI names its term.
    return { view: "term", term: `<${new URLSearchParams(`iri=${hash}`).get("iri")}>` };
  }
  const [view, parameters] = hash.slice(1).split("?");
  return { ...Object.fromEntries(new URLSearchParams(parameters)), view: view || "overview" };
}

/** The context stays, unless the place names another. @param {Place} place */
export function link(place) {
  const { view, ...rest } = /** @type {Place} */ ({ context: here().context, ...place });
  const parameters = new URLSearchParams(/** @type {string[][]} */ (Object.entries(rest).filter(([, value]) => value !== undefined)));
  return `#/${view}${parameters.size ? "?" : ""}${parameters}`;
}

/** @param {Place} place */
export function go(place) {
  location.hash = link(place);
}

/** This view, with a goal explained beside it. @param {string | undefined} why @param {string} [whyIn] a context other than the view's */
export const withGoal = (why, whyIn) => ({ ...here(), why, whyIn });
