// A field for SPARQL or Turtle: a transparent text area over a coloured copy of its text.

import { ask } from "./api.js";
import { make } from "./dom.js";
import { remarks } from "./search.js";
import { suggestions } from "./suggestions.js";

const KEYWORDS = `SELECT CONSTRUCT DESCRIBE ASK WHERE PREFIX BASE FROM NAMED GRAPH OPTIONAL UNION MINUS FILTER BIND VALUES AS NOT EXISTS IN
  DISTINCT REDUCED GROUP ORDER BY HAVING ASC DESC LIMIT OFFSET UNDEF LATERAL COUNT SUM MIN MAX AVG SAMPLE GROUP_CONCAT`.split(/\s+/);

const TOKENS = {
  comment: /#.*/u,
  text: /"""[^]*?"""|'''[^]*?'''|"(?:\\.|[^"\\\n])*"?|'(?:\\.|[^'\\\n])*'?/u,
  iri: /<[^\s<>"{}|^`\\]*>/u,
  variable: /[?$][\p{L}\d_]+/u,
  name: /(?:\p{L}[\p{L}\d_-]*)?:(?:[\p{L}\d_%:.-]*[\p{L}\d_%:-])?/u,
  number: /\d+(?:\.\d+)?/u,
  word: /\p{L}[\p{L}\d_]*/u,
  plain: /\s+|[^]/u,
};
const TOKEN = new RegExp(Object.entries(TOKENS).map(([kind, pattern]) => `(?<${kind}>${pattern.source})`).join("|"), "gu");

/** @param {string} text */
function tokens(text) {
  return [...text.matchAll(TOKEN)].map((match) => {
    const kind = Object.keys(TOKENS).find((name) => match.groups?.[name]) ?? "plain";
    const isKeyword = kind === "word" && (match[0] === "a" || KEYWORDS.includes(match[0].toUpperCase()));
    return { kind: isKeyword ? "keyword" : kind, text: match[0], start: match.index, end: match.index + match[0].length };
  });
}

/**
 * @param {string} id @param {string} label @param {string} text @param {Record<string, string>} prefixes
 * @param {() => void} submit on Ctrl+Enter
 * @param {boolean} isOneLine whether Enter submits too
 */
export function editor(id, label, text, prefixes, submit, isOneLine) {
  const field = make("textarea", { id, "aria-label": label, spellcheck: "false", autocapitalize: "off", autocomplete: "off" });
  const copy = make("pre", { "aria-hidden": "true" });
  field.value = text;

  /** @param {number} fault the offset at which reading stopped */
  const paint = (fault = -1) => {
    const all = tokens(field.value);
    const faulty = all.findLast(({ start, text }) => start < Math.max(fault, 1) && text.trim() && fault >= 0);
    // The space keeps an empty last line.
    copy.replaceChildren(...all.map((token) => make(token === faulty ? "mark" : "span", { class: token.kind }, token.text)), " ");
  };

  const suggest = async () => {
    const all = tokens(field.value);
    const at = all.findIndex(({ end }) => end === field.selectionStart);
    const token = all[at];
    if (!token) return [];
    const place = /** @type {HTMLElement} */ (copy.children[at]);
    Object.assign(list.style, { top: `${place.offsetTop + place.offsetHeight}px`, left: `${Math.max(0, Math.min(place.offsetLeft, copy.offsetWidth - 380))}px` });
    const offer = (/** @type {string} */ word, /** @type {import("./dom.js").Child[]} */ ...beside) => ({
      content: [make("span", {}, word), ...beside],
      take: () => {
        field.setRangeText(word, token.start, token.end, "end");
        if (word.endsWith(":")) field.dispatchEvent(new Event("input"));
        else paint();
      },
    });
    const goesOn = (/** @type {string} */ word) => word !== token.text && word.toLowerCase().startsWith(token.text.toLowerCase());
    if (token.kind === "name") {
      /** @type {import("./api.js").Page<import("./search.js").Found>} */
      const { items } = await ask("search", { words: token.text });
      if (items[0]?.term.name === token.text) return [];
      return items.map(({ term, label }) => offer(term.name, ...remarks({ term: { ...term, label: null }, label })));
    }
    if (token.kind === "variable") {
      const known = new Set(all.filter((other) => other.kind === "variable" && other !== token).map((other) => other.text));
      return known.has(token.text) || token.text.length < 3 ? [] : [...known].filter(goesOn).map((name) => offer(name));
    }
    if (token.kind !== "word") return [];
    const names = Object.keys(prefixes).filter((name) => goesOn(`${name}:`));
    return [...names.map((name) => offer(`${name}:`, make("span", { class: "note" }, prefixes[name]))), ...KEYWORDS.filter((word) => !isOneLine && goesOn(word)).map((word) => offer(word))];
  };

  const list = suggestions(field, suggest, true);
  field.addEventListener("input", () => paint());
  field.addEventListener("keydown", (event) => {
    if (event.key !== "Enter" || event.defaultPrevented || !(event.ctrlKey || event.metaKey || (isOneLine && !event.shiftKey))) return;
    event.preventDefault();
    submit();
  });
  paint();
  return {
    element: make("div", { class: isOneLine ? "editor" : "editor tall" }, copy, field, list),
    field,
    /** Both count from 1, and the column is in characters. @param {number} line @param {number} column */
    mark(line, column) {
      const lines = field.value.split("\n");
      const offset = [...lines.slice(0, line - 1), [...(lines[line - 1] ?? "")].slice(0, column - 1).join("")].join("\n").length;
      paint(offset);
      field.setSelectionRange(offset, offset);
    },
  };
}
