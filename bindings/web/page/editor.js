// The scene's text, with line numbers that mark a mistake.

import { element, show } from "./elements.js";

const PAUSE_IN_TYPING_MS = 400;
const area = element("text", HTMLTextAreaElement);
const lines = element("lines", HTMLElement);
let timer = 0;

/** @param {number} [marked] */
function number(marked) {
  const numbers = area.value.split("\n").map((_, index) => `${index + 1}\n`);
  const at = marked ? marked - 1 : numbers.length;
  const mark = Object.assign(document.createElement("mark"), { textContent: numbers[at] ?? "" });
  lines.replaceChildren(numbers.slice(0, at).join(""), mark, numbers.slice(at + 1).join(""));
  lines.scrollTop = area.scrollTop;
}

export const text = () => area.value;

/** @param {string} text */
export function setText(text) {
  clearTimeout(timer);
  Object.assign(area, { value: text, scrollTop: 0 });
  showMistake();
}

/** @param {{ message: string, line?: number }} [mistake] */
export function showMistake(mistake) {
  show("error", mistake?.message);
  number(mistake?.line);
}

/** @param {() => unknown} action called when typing pauses */
export function onEdit(action) {
  area.addEventListener("input", () => {
    number();
    clearTimeout(timer);
    timer = setTimeout(action, PAUSE_IN_TYPING_MS);
  });
}

area.addEventListener("scroll", () => (lines.scrollTop = area.scrollTop));
