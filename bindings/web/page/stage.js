// The picture: frames in real time, and the pointer.

import { element, show } from "./elements.js";

/** On a slow GPU the scene slows down, and the frames keep coming. */
const MAX_SECONDS_IN_A_FRAME = 0.05;
const MAX_STEPS_IN_A_FRAME = 16;
const CLICK_PIXELS = 4;
const canvas = element("picture", HTMLCanvasElement);
const context = canvas.getContext("bitmaprenderer");

export class Stage {
  /** @type {{ engine: import("./engine.js").Engine, dt: number } | undefined} */
  playing;
  isPaused = false;
  /** While the GPU is being verified or timed. */
  isHeld = false;
  #needsFrame = false;
  #dragged = { right: 0, down: 0 };
  #travel = 0;

  /** @param {(refusal: import("./worker.js").Refusal) => void} onFailure */
  constructor(onFailure) {
    this.onFailure = onFailure;
    canvas.addEventListener("pointerdown", ({ pointerId }) => {
      canvas.setPointerCapture(pointerId);
      this.#travel = 0;
    });
    canvas.addEventListener("pointermove", ({ buttons, movementX, movementY }) => {
      if (!buttons) return;
      this.#travel += Math.hypot(movementX, movementY);
      this.#dragged.right += movementX * devicePixelRatio;
      this.#dragged.down += movementY * devicePixelRatio;
      this.#needsFrame = true;
    });
    canvas.addEventListener("click", (event) => {
      if (this.#travel < CLICK_PIXELS)
        this.#after(this.playing?.engine.call("moveMarker", ...pixel(event)));
    });
    canvas.addEventListener("wheel", (event) => {
      event.preventDefault();
      const factor = Math.exp(-Math.max(-100, Math.min(100, event.deltaY)) / 500);
      this.#after(this.playing?.engine.call("zoom", factor, ...pixel(event)));
    });
    new ResizeObserver(() => (this.#needsFrame = true)).observe(canvas);
    this.#loop();
  }

  /** @param {Stage["playing"]} playing */
  play(playing) {
    this.playing = playing;
    this.#needsFrame = true;
    if (!playing) context?.transferFromImageBitmap(null);
  }

  /** @param {Promise<void> | undefined} change */
  #after(change) {
    change?.then(() => (this.#needsFrame = true), this.onFailure);
  }

  async #loop() {
    let [last, owed] = [performance.now(), 0];
    for (;;) {
      const now = await new Promise(requestAnimationFrame);
      const seconds = (now - last) / 1000;
      last = now;
      const playing = this.playing;
      if (!playing || this.isHeld) continue;
      if (!this.isPaused) owed += Math.min(seconds, MAX_SECONDS_IN_A_FRAME) / playing.dt;
      const steps = Math.min(
        Math.floor(owed),
        seconds > 2 * MAX_SECONDS_IN_A_FRAME ? 1 : MAX_STEPS_IN_A_FRAME,
      );
      owed %= 1;
      if (steps > 0 || this.#needsFrame) await this.#frame(playing, steps).catch(this.onFailure);
    }
  }

  /** @param {NonNullable<Stage["playing"]>} playing @param {number} steps */
  async #frame(playing, steps) {
    const { right, down } = this.#dragged;
    [this.#needsFrame, this.#dragged] = [false, { right: 0, down: 0 }];
    if (right || down) await playing.engine.call("drag", right, down);
    const [width, height] = [
      canvas.clientWidth * devicePixelRatio,
      canvas.clientHeight * devicePixelRatio,
    ];
    const { picture, stepsDone } = await playing.engine.call("frame", steps, width, height);
    if (playing !== this.playing) return picture.close();
    Object.assign(canvas, { width: picture.width, height: picture.height });
    context?.transferFromImageBitmap(picture);
    if (!this.isHeld) show("status", `step ${stepsDone}`);
  }
}

/** @param {MouseEvent} event @returns {[number, number]} */
function pixel({ offsetX, offsetY }) {
  return [offsetX * devicePixelRatio, offsetY * devicePixelRatio];
}
