// The parts of the page. Whatever comes from a scene goes into them as text, never as HTML.

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function element(id, kind) {
  const found = document.getElementById(id);
  if (found instanceof kind) return found;
  throw new Error(`the page has no ${id}`);
}

/** Shows this text in an element, or hides it if there is none. @param {string} id */
export function show(id, text = "") {
  Object.assign(element(id, HTMLElement), { textContent: text, hidden: !text });
}

/** @param {string} id @param {(button: HTMLButtonElement) => unknown} action */
export function onClick(id, action) {
  const button = element(id, HTMLButtonElement);
  button.addEventListener("click", () => action(button));
}

/** @param {string} text @param {HTMLButtonElement} button */
export async function copy(text, button) {
  const label = (button.dataset.label ??= button.textContent ?? "");
  try {
    await navigator.clipboard.writeText(text);
    button.textContent = "Copied";
  } catch {
    button.textContent = "Copying is not allowed";
  }
  setTimeout(() => (button.textContent = label), 2000);
}
