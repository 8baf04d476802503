// Runs the program, and posts its output and its exit status to wasmrun.
/* global importScripts, XMLHttpRequest, fetch, Go */

importScripts("wasm_exec.js");

// Posting synchronously keeps the order, and gets the output out of a program that never yields.
function post(path, body) {
  const request = new XMLHttpRequest();
  request.open("POST", path, false);
  request.send(body);
}

globalThis.fs.writeSync = (_, bytes) => {
  post("output", bytes.slice());
  return bytes.length;
};

async function run() {
  const go = new Go();
  go.argv = await (await fetch("arguments")).json();
  go.exit = (status) => post(`exit?status=${status}`);
  const { instance } = await WebAssembly.instantiate(await (await fetch("program")).arrayBuffer(), go.importObject);
  await go.run(instance);
}

run().catch((error) => post("exit?status=2", `${error}\n`));
