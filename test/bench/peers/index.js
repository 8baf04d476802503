// What the benchmark calls in a peer's tab.
/* global performance, crossOriginIsolated, fetch, Go, TextDecoder, WebAssembly */

import "go-runtime";
import * as jax from "./jax.js";
import * as tfjs from "./tfjs.js";

let advance;

globalThis.peer = {
  async open(library, task, backend) {
    if (!crossOriginIsolated) {
      throw new Error("the peers need cross-origin isolation for their threads");
    }
    advance = await { "jax-js": jax, "TensorFlow.js": tfjs }[library].open(task, backend);
  },
  async time(steps) {
    const start = performance.now();
    const loss = await advance(steps);
    return { seconds: (performance.now() - start) / 1000, loss };
  },
};

let probeModule;

/** Runs test/bench/probe, and gives what it printed. */
globalThis.probe = async (...args) => {
  probeModule ??= await WebAssembly.compileStreaming(fetch("probe.wasm"));
  let printed = "";
  globalThis.fs.writeSync = (_, bytes) => {
    printed += new TextDecoder().decode(bytes);
    return bytes.length;
  };
  const go = new Go();
  go.argv = ["probe", ...args];
  await go.run(await WebAssembly.instantiate(probeModule, go.importObject));
  return printed;
};
