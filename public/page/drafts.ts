// The texts that the user has typed. Each stays in the browser until the user deletes it.
import { notify } from "./notice";
import * as state from "./state";
import { draftIds, holds, keep, newId, recall } from "./storage";

interface Stored { text: string; time: number }
export interface Draft extends Stored { id: string }

const isStored = (value: unknown): value is Stored => holds(value, { text: "string", time: "number" });

/** The newest comes first. */
export function drafts(): Draft[] {
  return draftIds().flatMap((id) => {
    const stored = recall(`draft.${id}`, isStored);
    return stored?.text.trim() ? [{ ...stored, id }] : [];
  }).sort((a, b) => b.time - a.time);
}

let failing = false;

/** Writes to the draft that is open. If none is, or another tab has changed it since, the text gets one of its own. */
export function keepDraft(text: string): void {
  const open = state.draft.value;
  const id = open && recall(`draft.${open.id}`, isStored)?.text === open.text
    ? open.id
    : drafts().find((draft) => draft.text === text)?.id ?? newId();
  const kept = keep(`draft.${id}`, { text, time: Date.now() } satisfies Stored);
  if (kept) state.draft.set({ id, text });
  else if (!failing) notify("This browser cannot keep your text for the next visit: its storage is full or turned off. Save makes a file of it.");
  failing = !kept;
}

export function forgetDraft({ id }: Draft): void {
  keep(`draft.${id}`, undefined);
}
