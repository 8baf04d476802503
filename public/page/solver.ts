// The page's end of the solver's worker.
import { sentence } from "./format";
import { notify } from "./notice";
import { asset } from "./programs";
import type { News, Requests, Start, Status } from "./protocol";
import * as state from "./state";
import { keep, recall } from "./storage";

const pending = new Map<number, { resolve(answer: unknown): void; reject(error: Error): void }>();
let asked = 0;
let worker: Worker | undefined;

/** Starts the worker. If it dies, what was asked of it fails and `died` is called; it can then be started again. */
export async function startSolver(compiling: Promise<WebAssembly.Module>, died: () => void): Promise<void> {
  worker = new Worker(asset("worker.js"), { type: "module" });
  worker.onmessage = (event: MessageEvent<News>) => { hear(event.data); };
  worker.onerror = () => {
    worker?.terminate();
    worker = undefined;
    for (const request of pending.values()) request.reject(new Error("the solver stopped"));
    pending.clear();
    died();
  };
  const [started, module] = [worker, await compiling];
  started.postMessage({ module, helper: false, kernels: recall("kernels") ?? "" } satisfies Start);
}

export function ask<Name extends keyof Requests>(
  name: Name, body: Requests[Name][0], bytes?: Uint8Array,
): Promise<Requests[Name][1]> {
  return new Promise((resolve, reject) => {
    if (!worker) throw new Error("the solver is not running; reload the page to start it");
    worker.postMessage({ id: ++asked, name, body: JSON.stringify(body), bytes });
    pending.set(asked, { resolve, reject });
  });
}

/** Sends a request that has no answer, and cannot fail while the solver lives. */
export function tell<Name extends "run" | "step" | "watch" | "drawn">(name: Name, body: Requests[Name][0]): void {
  worker?.postMessage({ id: 0, name, body: JSON.stringify(body) });
}

function hear(news: News): void {
  if (news.kind === "picture") {
    state.picture.set(news.bytes);
    return;
  }
  const body: unknown = JSON.parse(news.body);
  const request = pending.get(news.id);
  pending.delete(news.id);
  switch (news.kind) {
    case "answer":
      request?.resolve(body);
      break;
    case "status":
      state.status.set(body as Status);
      break;
    case "kernels":
      keep("kernels", String(body));
      break;
    case "refusal":
    case "warning":
      if (request) request.reject(new Error(String(body)));
      else notify(sentence(String(body)));
  }
}
