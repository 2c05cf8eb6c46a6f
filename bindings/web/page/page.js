// Which scene runs, and what the buttons do.

import * as editor from "./editor.js";
import { copy, element, onClick, show } from "./elements.js";
import { Engine } from "./engine.js";
import { pack, unpack } from "./link.js";
import { Stage } from "./stage.js";

/** @typedef {import("./worker.js").Refusal} Refusal */

const FIRST_SCENE = "showcase";
const NO_WEBGPU =
  "This browser has no WebGPU, which Throng needs. Try a recent Chrome, Edge, Firefox or Safari " +
  "with graphics acceleration on, and an address that starts with https:// or is localhost.";

const scenes = element("scenes", HTMLSelectElement);
const stage = new Stage(fail);
let engine = new Engine();
let [adapter, version] = ["", ""];
/** The bundled scene that was last chosen. */
let chosen = { name: "", text: "" };
/** False from opening a link's text until the visitor agrees, however it is edited meanwhile. */
let allowWgsl = true;
/** What runs, as a result names it. */
let running = "";
/** Changes of scene take turns, so that the last one asked for is the one that stays. */
let changes = Promise.resolve();

/** @param {() => Promise<void>} change */
function inTurn(change) {
  changes = changes.then(change).catch(fail);
}

/** @param {Refusal} refusal */
function fail({ message, isFatal }) {
  show("trouble", isFatal ? `${message}\nEdit the scene, choose another or restart.` : message);
  if (isFatal) play(undefined);
}

/** @param {Stage["playing"]} playing */
function play(playing) {
  stage.play(playing);
  enableButtons();
  if (!playing) for (const id of ["description", "hint", "notices", "status"]) show(id);
}

function enableButtons() {
  for (const id of ["pause", "verify", "bench"]) {
    element(id, HTMLButtonElement).disabled = !stage.playing || stage.isHeld;
  }
}

async function replaceFailedEngine() {
  if (!engine.failure) return;
  engine = new Engine();
  await engine.call("start");
  await engine.call("open");
}

/** Runs the editor's text. @param {boolean} keepAgents */
async function run(keepAgents) {
  const text = editor.text();
  show("trouble");
  show("status", "Starting…");
  await replaceFailedEngine();
  try {
    const { description, dt, hasMarkers, notices } = await engine.call(
      "load",
      text,
      allowWgsl,
      keepAgents,
    );
    running = !chosen.name
      ? "a link's scene"
      : text === chosen.text
        ? chosen.name
        : `${chosen.name}, edited`;
    editor.showMistake();
    element("consent", HTMLElement).hidden = true;
    show("description", description);
    show("hint", `Drag to move, scroll to zoom${hasMarkers ? ", click to place the marker" : ""}.`);
    show("notices", notices.join("\n"));
    play({ engine, dt });
  } catch (error) {
    const refusal = /** @type {Refusal} */ (error);
    if (refusal.isFatal) throw refusal;
    editor.showMistake(refusal.needsConsent ? undefined : refusal);
    element("consent", HTMLElement).hidden = !refusal.needsConsent;
    show("status", stage.playing ? "Not applied" : "Not started");
  }
}

/** @param {string} name */
async function openBundled(name) {
  await replaceFailedEngine();
  chosen = { name, text: await engine.call("text", name) };
  [scenes.value, allowWgsl] = [name, true];
  editor.setText(chosen.text);
  play(undefined);
  await run(false);
}

async function openLink() {
  const link = new URLSearchParams(location.hash.slice(1));
  const data = link.get("text");
  show("status");
  if (data === null) return openBundled(link.get("scene") ?? FIRST_SCENE);
  const text = await unpack(data);
  [chosen, scenes.value, allowWgsl] = [{ name: "", text: "" }, "", false];
  editor.setText(text);
  play(undefined);
  await run(false);
}

async function updateLink() {
  const text = editor.text();
  const isBundled = chosen.name && text === chosen.text;
  history.replaceState(null, "", isBundled ? `#scene=${chosen.name}` : `#text=${await pack(text)}`);
}

/** @param {"verify" | "bench"} what */
async function measure(what) {
  stage.isHeld = true;
  enableButtons();
  show("status", what === "verify" ? "Verifying…" : "Timing…");
  const report = await engine.call(what).catch((/** @type {Refusal} */ refusal) => {
    if (refusal.isFatal) fail(refusal);
    return `error: ${refusal.message}`;
  });
  const facts = [`throng   ${version}`, `adapter  ${adapter}`, `browser  ${navigator.userAgent}`];
  show("result", [`${what} ${running}`, report, ...facts].join("\n"));
  element("results", HTMLElement).hidden = false;
  show("status", "Done");
  stage.isHeld = false;
  enableButtons();
}

/** @param {GPUAdapterInfo} info */
function describe({ vendor, architecture, device, description, isFallbackAdapter }) {
  const name = [vendor, architecture, device, description].filter(Boolean).join(" ") || "unnamed";
  const isSoftware = isFallbackAdapter || /swiftshader|llvmpipe/i.test(name);
  return isSoftware ? `${name} (a software driver)` : name;
}

async function start() {
  const found = await navigator.gpu?.requestAdapter({ powerPreference: "high-performance" });
  if (!found) {
    show("status");
    return show("trouble", NO_WEBGPU);
  }
  adapter = describe(found.info ?? {});
  const started = await engine.call("start");
  await engine.call("open");
  version = started.version;
  scenes.append(...started.names.map((name) => new Option(name)));
  scenes.value = "";
  scenes.disabled = false;
  for (const id of ["restart", "share"]) element(id, HTMLButtonElement).disabled = false;

  scenes.addEventListener("change", () => {
    const name = scenes.value;
    inTurn(() => openBundled(name).then(updateLink));
  });
  editor.onEdit(() => inTurn(() => run(true).then(updateLink)));
  addEventListener("hashchange", () => inTurn(openLink));
  onClick("restart", () => inTurn(() => run(false)));
  onClick("agree", () => {
    allowWgsl = true;
    inTurn(() => run(false));
  });
  onClick("pause", (button) => {
    stage.isPaused = !stage.isPaused;
    button.textContent = stage.isPaused ? "Play" : "Pause";
  });
  onClick("verify", () => inTurn(() => measure("verify")));
  onClick("bench", () => inTurn(() => measure("bench")));
  onClick("copy", (button) => copy(element("result", HTMLElement).textContent ?? "", button));
  onClick("share", (button) => updateLink().then(() => copy(location.href, button), fail));
  await openLink();
}

inTurn(start);
