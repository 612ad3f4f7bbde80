// Pictures that can be moved, zoomed, and followed to a term.

import { drawing } from "./api.js";
import { button, choice, failure, make, note } from "./dom.js";
import { go } from "./place.js";

/** A smaller start would show more, and none of it readable. */
const LEAST_FIRST_SCALE = 0.75;
const [ZOOM_STEP, PAN_STEP, LEAST_DRAG] = [1.25, 60, 5];
const UNFOLDED = 1000;

/** Dragging moves it, and two fingers or Ctrl with the wheel zoom it. @param {HTMLElement} frame @param {SVGSVGElement} svg */
function movable(frame, svg) {
  const [width, height] = [svg.width.baseVal.value, svg.height.baseVal.value];
  let [x, y, scale, dragged] = [0, 0, 1, 0];
  const move = (/** @type {number} */ right, /** @type {number} */ down) => {
    [x, y] = [x + right, y + down];
    svg.style.transform = `translate(${x}px, ${y}px) scale(${scale})`;
  };
  const zoom = (/** @type {number} */ wish, aboutX = frame.clientWidth / 2, aboutY = frame.clientHeight / 2) => {
    const factor = Math.min(4, Math.max(0.05, scale * wish)) / scale;
    scale *= factor;
    move((x - aboutX) * (factor - 1), (y - aboutY) * (factor - 1));
  };
  const centreOn = (/** @type {Element} */ part) => {
    const [own, outer] = [part, frame].map((element) => element.getBoundingClientRect());
    move(outer.x + outer.width / 2 - own.x - own.width / 2, outer.y + outer.height / 2 - own.y - own.height / 2);
  };
  const fit = (least = 0) => {
    const fitting = Math.min(1, frame.clientWidth / width, frame.clientHeight / height);
    scale = Math.max(fitting, least);
    [x, y] = [(frame.clientWidth - width * scale) / 2, Math.max(0, (frame.clientHeight - height * scale) / 2)];
    move(0, 0);
    const focus = svg.querySelector(".box rect[stroke-width]");
    if (focus && scale > fitting) centreOn(focus);
  };

  /** @type {Map<number, PointerEvent>} */
  const pointers = new Map();
  frame.addEventListener("pointerdown", (event) => {
    pointers.set(event.pointerId, event);
    dragged = 0;
  });
  frame.addEventListener("pointermove", (event) => {
    const [last, other] = [pointers.get(event.pointerId), [...pointers.values()].find(({ pointerId }) => pointerId !== event.pointerId)];
    if (!last) return;
    pointers.set(event.pointerId, event);
    const distance = (/** @type {PointerEvent} */ a, /** @type {PointerEvent} */ b) => Math.hypot(a.clientX - b.clientX, a.clientY - b.clientY);
    dragged += distance(event, last);
    // With the pointer captured, the click goes to the frame and not to a term.
    if (dragged > LEAST_DRAG) frame.setPointerCapture(event.pointerId);
    if (other) zoom(distance(event, other) / (distance(last, other) || 1));
    else move(event.clientX - last.clientX, event.clientY - last.clientY);
  });
  ["pointerup", "pointercancel", "pointerleave"].forEach((name) => frame.addEventListener(name, (event) => pointers.delete(/** @type {PointerEvent} */ (event).pointerId)));
  frame.addEventListener("wheel", (event) => {
    if (!event.ctrlKey && !event.metaKey) return;
    event.preventDefault();
    const { left, top } = frame.getBoundingClientRect();
    zoom(ZOOM_STEP ** -Math.sign(event.deltaY), event.clientX - left, event.clientY - top);
  }, { passive: false });
  frame.addEventListener("keydown", (event) => {
    /** @type {Record<string, () => void>} */
    const keys = {
      ArrowLeft: () => move(PAN_STEP, 0), ArrowRight: () => move(-PAN_STEP, 0), ArrowUp: () => move(0, PAN_STEP), ArrowDown: () => move(0, -PAN_STEP),
      "+": () => zoom(ZOOM_STEP), "-": () => zoom(1 / ZOOM_STEP), 0: fit,
    };
    if (!Object.hasOwn(keys, event.key) || event.altKey || event.ctrlKey) return;
    event.preventDefault();
    keys[event.key]();
  });
  svg.addEventListener("focusin", (event) => event.target instanceof Element && event.target.matches(":focus-visible") && centreOn(event.target));
  frame.style.setProperty("--height", `${height}px`);
  // The frame narrows when an explanation opens beside it.
  new ResizeObserver(() => frame.clientWidth > 0 && fit(LEAST_FIRST_SCALE)).observe(frame);
  return [button("+", () => zoom(ZOOM_STEP), { "aria-label": "Zoom in" }), button("−", () => zoom(1 / ZOOM_STEP), { "aria-label": "Zoom out" }), button("Fit", () => fit())];
}

/** @param {Element} part @param {string} role @param {() => void} action */
function pressable(part, role, action) {
  Object.assign(part, { role, tabIndex: 0 });
  part.addEventListener("click", action);
  part.addEventListener("keydown", (event) => /** @type {KeyboardEvent} */ (event).key === "Enter" && action());
}

/** @param {import("./api.js").Parameters} parameters those of /draw @returns {Promise<HTMLElement>} */
export async function picture(parameters) {
  // The server has escaped all data in it, and the page's policy would let nothing in it run.
  const text = await drawing(parameters);
  const svg = /** @type {SVGSVGElement} */ (/** @type {Element} */ (new DOMParser().parseFromString(text, "image/svg+xml").documentElement));
  const frame = make("div", { class: "frame", tabindex: "0", role: "group", "aria-label": "Picture. The arrows move it, and plus and minus zoom." }, svg);
  const figure = make("figure", {}, frame, make("div", { class: "zoom" }, ...movable(frame, svg)));
  svg.querySelectorAll("[data-term]").forEach((part) => pressable(part, "link", () => go({ view: "term", term: part.getAttribute("data-term") ?? "" })));
  const unfold = async () => figure.replaceWith(await picture({ ...parameters, fold: UNFOLDED }).catch(failure));
  svg.querySelectorAll(".more").forEach((part) => pressable(part, "button", unfold));
  return figure;
}

/** @param {import("./place.js").Place} place */
export async function picturePage({ term, depth = "1" }) {
  const reach = choice("Neighbours", { 0: "no neighbours", 1: "neighbours", 2: "two edges away", 3: "three edges away" }, depth);
  reach.addEventListener("change", () => go({ view: "picture", term, depth: reach.value }));
  const refusal = (/** @type {Error} */ error) => note(`No picture: ${error.message}. Each term's page has a picture of what is around it.`);
  return [
    make("div", { class: "bar" }, make("h1", {}, term ? "Picture" : "Picture of the schema"), term && make("label", {}, "with ", reach)),
    make("div", { class: "large" }, await picture({ around: term, depth }).catch(refusal)),
  ];
}
