// Keeps the solver's runs in step with the text, the settings and the view.
import { messageOf, sentence } from "./format";
import { notify } from "./notice";
import type { Load, Loaded, Scene } from "./protocol";
import { follow } from "./signal";
import { ask, tell } from "./solver";
import * as state from "./state";

type How = Pick<Load, "warm" | "paused" | "weights">;

/** Work that must end before the runs on show are replaced. */
export const beforeLoad = new Set<() => Promise<void>>();

let timer: ReturnType<typeof setTimeout> | undefined;
let loading: Promise<unknown> | undefined;
let queued: How | undefined;

/** Runs the page's text. */
export async function load(how: How = {}): Promise<Loaded> {
  clearTimeout(timer);
  queued = undefined;
  const request = {
    text: state.text.value, settings: state.settings.value, methods: state.methods.value,
    squares: state.story.value?.cell?.measure === "mse", ...how,
  };
  await Promise.all([...beforeLoad].map((finish) => finish()));
  const loaded = await ask("load", request);
  state.diagnosis.set({ text: request.text, diagnostics: loaded.diagnostics });
  if (loaded.outline) state.outline.set({ ...loaded.outline, text: request.text });
  return loaded;
}

/** Runs the page's text as soon as the solver is free. Of requests that pile up, the last counts. */
export function reload(how: How = {}): void {
  if (loading) {
    queued = { ...how, warm: how.warm && (queued?.warm ?? true) };
    return;
  }
  loading = load(how)
    .catch((error: unknown) => { notify(sentence(messageOf(error))); })
    .finally(() => {
      loading = undefined;
      if (queued) reload(queued);
    });
}

/** Runs the page's text once typing has paused. */
export function reloadSoon(): void {
  clearTimeout(timer);
  timer = setTimeout(reload, 450);
}

export function open(scene: Scene, story: state.Story): void {
  const { engine } = state.settings.value; // the one setting that is about the device, not the problem
  state.story.set(story);
  state.text.set(scene.text);
  state.settings.set({ ...(engine && { engine }), ...scene.settings });
  state.methods.set(scene.methods ?? []);
  state.look.set(scene.look ?? state.usualLook);
  state.view.set(scene.view ?? {});
  reload();
}

export function scene(): Scene {
  const { text, settings, methods, view, look } = state;
  return { text: text.value, settings: settings.value, methods: methods.value, view: view.value, look: look.value };
}

const calm = matchMedia("(prefers-reduced-motion: reduce)");
export const narrow = matchMedia("(max-width: 560px)");

/** What is beside the solution. Two panels would not fit a phone, so there it has to be asked for. */
export const beside = () => state.view.value.beside ?? (narrow.matches ? "none" : "");

export function sendWatch(): void {
  const gap = calm.matches && !state.recording.value ? 2 : 0;
  tell("watch", { view: { ...state.view.value, beside: beside() }, moving: state.moving.value, gap });
}

export function setUpRuns(): void {
  calm.onchange = narrow.onchange = sendWatch;
  follow([state.view, state.moving, state.recording], sendWatch);
}
