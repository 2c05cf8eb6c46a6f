// Runs Throng off the page's thread, since starting a scene or verifying one can take seconds.

import init, { Failure, Player, bundled_names, bundled_text, version } from "./throng_web.js";

const canvas = new OffscreenCanvas(640, 480);
/** @type {Player} */
let player;
let panic = "";
Object.assign(globalThis, { reportPanic: (/** @type {string} */ text) => (panic = text) });

const calls = {
  async start() {
    await init();
    return { names: bundled_names(), version: version() };
  },
  async open() {
    player = await Player.open(canvas);
  },
  text: (/** @type {string} */ name) => bundled_text(name),
  /** @param {string} text @param {boolean} allowWgsl @param {boolean} keepAgents */
  load(text, allowWgsl, keepAgents) {
    const summary = player.load(text, allowWgsl, keepAgents);
    const { description, dt, has_markers: hasMarkers, notices } = summary;
    summary.free();
    return { description, dt, hasMarkers, notices };
  },
  /** @param {number} steps @param {number} width @param {number} height */
  async frame(steps, width, height) {
    const stepsDone = player.draw(steps, width, height);
    const picture = canvas.transferToImageBitmap();
    await player.finish();
    return { picture, stepsDone };
  },
  /** @param {number} right @param {number} down */
  drag: (right, down) => player.drag(right, down),
  /** @param {number} factor @param {number} x @param {number} y */
  zoom: (factor, x, y) => player.zoom(factor, x, y),
  /** @param {number} x @param {number} y */
  moveMarker: (x, y) => player.move_marker(x, y),
  verify: () => player.verify(),
  bench: () => player.bench(),
};

/** @typedef {typeof calls} Calls */
/** @typedef {{ message: string, line?: number, needsConsent?: boolean, isFatal: boolean }} Refusal */

/** @param {unknown} error @returns {Refusal} */
function refusal(error) {
  if (!(error instanceof Failure)) {
    return {
      message: panic || `${error}. The scene may need more memory than a page has.`,
      isFatal: true,
    };
  }
  const { message, line, needs_consent: needsConsent, is_fatal: isFatal } = error;
  error.free();
  return { message, line, needsConsent, isFatal };
}

/** @param {{ name: keyof Calls, parameters: unknown[] }} call */
async function answer({ name, parameters }) {
  try {
    const value = await Reflect.apply(calls[name], calls, parameters);
    postMessage({ value }, { transfer: value?.picture ? [value.picture] : [] });
  } catch (error) {
    postMessage({ refusal: refusal(error) });
  }
}

let queue = Promise.resolve();
addEventListener("message", ({ data }) => (queue = queue.then(() => answer(data))));
// A trap inside a Rust future is thrown outside the call, which would then never end.
addEventListener("error", ({ error }) => postMessage({ refusal: refusal(error) }));
addEventListener("unhandledrejection", ({ reason }) => postMessage({ refusal: refusal(reason) }));
