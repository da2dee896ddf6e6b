// Runs a ROM in melonDS with no browser, and saves its sound and its main RAM.
// Usage: node melonds.mjs CORE_FOLDER ROM FRAMES OUT_FOLDER [FIRST_FRAME:LAST_FRAME:BUTTON ...]
import { readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";

/**
 * The parts of the Emscripten module that are used here.
 * @typedef {object} Core
 * @property {Uint8Array} HEAPU8
 * @property {{mkdirTree(path: string): void, writeFile(path: string, data: string | Uint8Array): void}} FS
 * @property {(args: string[]) => void} callMain
 * @property {() => void} resumeMainLoop
 * @property {(name: string, result: string, args: string[]) => () => string} cwrap
 * @property {(player: number, button: number, down: number) => void} _simulate_input
 */

/** Where this build keeps the table index of its audio callback. Its hash is checked on install. */
const AUDIO_CALLBACK_ADDRESS = 11201924;
/** A module that exports the `(i32, i32) -> i32` function that it imports, as a table needs. */
const RELAY = [
  0, 97, 115, 109, 1, 0, 0, 0, 1, 7, 1, 96, 2, 127, 127, 1, 127, 2, 7, 1, 1, 101, 1, 102, 0, 0, 7, 5, 1, 1, 102, 0, 0,
];

const [folder, rom, frames, out, ...presses] = process.argv.slice(2);
/** @type {(() => void)[]} */
const pending = [];
/** @type {Core} */
let core;
/** @type {WebAssembly.Table | undefined} */
let table;
let frame = 0;

/** @type {() => void} */
const nothing = () => {};
/** @type {() => number} */
const millis = () => 1e12 + (frame * 1000) / 60;
/** @type {() => DataView} */
const heap = () => new DataView(core.HEAPU8.buffer);
/** @type {(values: Record<string, string>) => string} */
const settings = (values) => Object.entries(values).map(([key, value]) => `${key} = "${value}"\n`).join("");
/** @type {(path: string, data: string | Uint8Array) => void} */
const put = (path, data) => {
  core.FS.mkdirTree(path.slice(0, path.lastIndexOf("/")) || "/");
  core.FS.writeFile(path, data);
};

/**
 * Cuts the core off from the browser and the clock, so that every run is the same.
 * @param {string} name
 * @returns {Function | undefined}
 */
function standIn(name) {
  if (/^_(PlatformEmscripten|emscripten_set_.*_callback_on_thread|emscripten_set_canvas|emscripten_sleep)/.test(name)) {
    return () => 0;
  }
  /** @type {(id: number, precision: bigint, at: number) => number} */
  const getTime = (_id, _precision, at) => {
    heap().setBigInt64(at, BigInt(Math.round(millis())) * 1000000n, true);
    return 0;
  };
  return new Map(Object.entries({ _emscripten_date_now: millis, _clock_time_get: getTime })).get(name);
}

/**
 * @param {WebAssembly.Imports} imports
 * @param {(instance: WebAssembly.Instance, module: WebAssembly.Module) => void} done
 * @returns {void}
 */
function instantiateWasm(imports, done) {
  for (const [key, value] of Object.entries(imports.a)) {
    imports.a[key] = (typeof value === "function" && standIn(value.name)) || value;
  }
  WebAssembly.instantiate(readFileSync(join(folder, "melonds_libretro.wasm")), imports).then(({ instance, module }) => {
    table = Object.values(instance.exports).find((value) => value instanceof WebAssembly.Table);
    done(instance, module);
  });
}

const element = {
  addEventListener: nothing,
  removeEventListener: nothing,
  querySelector: () => null,
  style: { setProperty: nothing, removeProperty: nothing },
};
/** @type {(callback: () => void) => number} */
const later = (callback) => pending.push(callback);
const hidden = { fetch: undefined, XMLHttpRequest: undefined, WebSocket: undefined, process: undefined };
const globals = { window: element, document: element, navigator: {}, requestAnimationFrame: later, setTimeout: later, ...hidden };
const glue = readFileSync(join(folder, "melonds_libretro.js"), "utf8");
const start = new Function(...Object.keys(globals), `${glue}\nreturn EJS_Runtime;`)(...Object.values(globals));
const options = { melonds_console_mode: "DS", melonds_boot_directly: "enabled", melonds_audio_bitrate: "16-bit", melonds_audio_interpolation: "None" };
/** @type {(path: string) => void} */
const setupCoreSettingFile = (path) => put(path, settings(options));
core = await start({ noInitialRun: true, canvas: element, parent: element, print: nothing, printErr: nothing, callbacks: { setupCoreSettingFile }, instantiateWasm });

put("/rom.nds", readFileSync(rom));
const frontEnd = { video_driver: "null", menu_driver: "null", audio_enable: "false", video_vsync: "true", pause_nonactive: "false" };
put("/home/web_user/.config/retroarch/retroarch.cfg", settings(frontEnd));
core.callMain(["/rom.nds"]);

/** @type {Uint8Array[]} */
const sound = [];
/** @type {(at: number, count: number) => number} */
const record = (at, count) => {
  sound.push(core.HEAPU8.slice(at, at + 4 * count));
  return count;
};
const relay = new WebAssembly.Instance(new WebAssembly.Module(new Uint8Array(RELAY)), { e: { f: record } });
table?.set(heap().getUint32(AUDIO_CALLBACK_ADDRESS, true), relay.exports.f);
core.resumeMainLoop();

// The first turn of the loop emulates nothing.
for (frame = -1; frame < Number(frames); frame++) {
  for (const [first, last, button] of presses.map((press) => press.split(":").map(Number))) {
    if (frame === first || frame === last + 1) {
      core._simulate_input(0, button, Number(frame === first));
    }
  }
  pending.shift()?.();
}

const state = Number(core.cwrap("save_state_info", "string", [])().split("|")[1]);
const ram = state + Buffer.from(core.HEAPU8.buffer, state, 256).indexOf("NDSG") + 16;
writeFileSync(join(out, "ram"), core.HEAPU8.subarray(ram, ram + (4 << 20)));
writeFileSync(join(out, "sound"), Buffer.concat(sound));
