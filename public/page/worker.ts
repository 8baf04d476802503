// Starts wasm/solver in a worker, and carries its messages.
import "go-runtime";
import type { Start } from "./protocol";

const inbox: unknown[] = [];
let waiting: ((messages: unknown[]) => void) | undefined;

function deliver(): void {
  const take = waiting;
  waiting = undefined;
  take?.(inbox.splice(0));
}

// A message to oneself turns the event loop at once; a timer would wait 4 ms, and a second in a hidden tab.
const turn = new MessageChannel();
let turning = false;
turn.port1.onmessage = () => {
  turning = false;
  deliver();
};

function hostFor(start: Start): object {
  return {
    helper: start.helper,
    kernels: start.kernels,
    cores: navigator.hardwareConcurrency,
    take(busy: boolean, take: (messages: unknown[]) => void) {
      waiting = take;
      turning = busy || inbox.length > 0;
      if (turning) turn.port2.postMessage(null);
    },
    post: (kind: string, id: number, body: string) => { postMessage({ kind, id, body }); },
    postPicture: (bytes: Uint8Array) => { postMessage({ kind: "picture", bytes }, { transfer: [bytes.buffer] }); },
    reply: (bytes: Uint8Array) => { postMessage(bytes, { transfer: [bytes.buffer] }); },
    spawn(receive: (answer: unknown) => void) {
      const helper = new Worker(location.href, { type: "module" });
      helper.onmessage = (event) => { receive(event.data); };
      helper.onerror = (event) => {
        event.preventDefault();
        helper.terminate();
        receive(null);
      };
      helper.postMessage({ ...start, helper: true });
      return (request: Uint8Array) => { helper.postMessage(request, [request.buffer]); };
    },
  };
}

async function run(start: Start): Promise<never> {
  const go = new Go();
  const instance = await WebAssembly.instantiate(start.module, go.importObject);
  Object.assign(globalThis, { alpinnHost: hostFor(start) });
  await go.run(instance);
  throw new Error("its program ended");
}

onmessage = (first: MessageEvent<Start>) => {
  onmessage = (event) => {
    inbox.push(event.data);
    if (!turning) deliver();
  };
  run(first.data).catch(reportError);
};
