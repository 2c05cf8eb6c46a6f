// The page's side of the worker.

/** @typedef {import("./worker.js").Calls} Calls */
/** @typedef {import("./worker.js").Refusal} Refusal */

export class Engine {
  #worker = new Worker(new URL("worker.js", import.meta.url), { type: "module" });
  /** Answers come in the order of the calls. @type {{ resolve: Function, reject: Function }[]} */
  #waiting = [];
  /** Why it takes no more calls. @type {Refusal | undefined} */
  failure;

  constructor() {
    this.#worker.onmessage = ({ data: { value, refusal } }) => {
      if (refusal?.isFatal) this.#fail(refusal);
      else if (refusal) this.#waiting.shift()?.reject(refusal);
      else this.#waiting.shift()?.resolve(value);
    };
    this.#worker.onerror = ({ message }) =>
      this.#fail({ message: message ?? "the page's code could not be loaded", isFatal: true });
  }

  /** @param {Refusal} refusal */
  #fail(refusal) {
    this.failure ??= refusal;
    this.#worker.terminate();
    for (const call of this.#waiting.splice(0)) call.reject(this.failure);
  }

  /**
   * Rejects with a `Refusal`.
   * @template {keyof Calls} Name
   * @param {Name} name
   * @param {Parameters<Calls[Name]>} parameters
   * @returns {Promise<Awaited<ReturnType<Calls[Name]>>>}
   */
  call(name, ...parameters) {
    return new Promise((resolve, reject) => {
      if (this.failure) return reject(this.failure);
      this.#waiting.push({ resolve, reject });
      this.#worker.postMessage({ name, parameters });
    });
  }
}
