// All that the page knows. Each part of the page follows what it shows, and sets what it controls.
import type { Cell, Diagnostic, Lesson, Look, Outline, Settings, Status, View } from "./protocol";
import { Signal } from "./signal";

/** The words above the problem, and where it came from. */
export interface Story {
  title: string;
  say: string[];
  lesson?: { lesson: Lesson; step: number };
  cell?: Cell;
}

export const usualLook: Look = { contours: true, yaw: -0.6, pitch: 0.55, zoom: 1 };

export const text = new Signal("");
export const settings = new Signal<Settings>({});
export const methods = new Signal<string[]>([]);
export const view = new Signal<View>({});
export const look = new Signal(usualLook);
export const story = new Signal<Story | undefined>(undefined);

/** What the solver said of the text that it last read. */
export const diagnosis = new Signal<{ text: string; diagnostics: Diagnostic[] }>({ text: "", diagnostics: [] });
/** The problem on show, which is the last one without mistakes. */
export const outline = new Signal<(Outline & { text: string }) | undefined>(undefined);
export const status = new Signal<Status | undefined>(undefined);
export const picture = new Signal<Uint8Array | undefined>(undefined);

export const dark = new Signal(false);
/** A slice is being dragged or played. */
export const moving = new Signal(false);
export const recording = new Signal(false);

export function changeView(change: View): void {
  view.set({ ...view.value, ...change });
}

/** The view on show: the one chosen, if it suits the problem. */
export function offer() {
  const views = outline.value?.views;
  return views?.find((offered) => offered.kind === view.value.kind) ?? views?.[0];
}
