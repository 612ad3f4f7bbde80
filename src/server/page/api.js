// Calls to the server, and the shapes of its answers.

import { here } from "./place.js";

/** @typedef {{id: string, name: string, label: string | null, kind: string, deprecated: boolean}} Term */
/** @typedef {(Term | string)[]} Sentence */
/** @template Item @typedef {{total: number, items: Item[]}} Page */
/** @typedef {{statement: Sentence, reason: Sentence, files: string[], omitted: string | null, premises: Step[]}} Step */
/**
 * @typedef {object} About
 * @property {string} logic
 * @property {string | null} closure
 * @property {string[]} files
 * @property {string[]} warnings
 * @property {Record<string, string>} prefixes
 * @property {string | null} context
 * @property {Term[]} contexts
 * @property {Record<string, number>} counts
 */
/** @typedef {Record<string, string | number | undefined>} Parameters */

/** @param {Parameters} parameters */
const encoded = (parameters) =>
  new URLSearchParams(Object.entries(parameters).flatMap(([name, value]) => (value === undefined ? [] : [[name, String(value)]])));

/** @param {string} url @param {RequestInit} request */
async function send(url, request) {
  const response = await fetch(url, request).catch(() => {
    throw new Error("The server does not answer.");
  });
  if (!response.ok) throw new Error((await response.text()).trim(), { cause: response.status });
  return response;
}

/** @param {string} route @param {Parameters} parameters @param {string} accept @param {AbortSignal} [signal] */
export const post = (route, parameters, accept, signal) => send(route, { method: "POST", body: encoded(parameters), headers: { accept }, signal });

/** About the context in the URL. @param {string} topic @param {Parameters} parameters @param {AbortSignal} [signal] @returns {Promise<any>} */
export async function ask(topic, parameters = {}, signal) {
  return (await post(`page/${topic}`, { context: here().context, ...parameters }, "application/json", signal)).json();
}

/** @param {Parameters} parameters */
export const drawing = async (parameters) => (await send(`draw?${encoded(parameters)}`, {})).text();
