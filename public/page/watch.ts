// Tells the solver which pictures to send.
import { follow } from "./signal";
import { tell } from "./solver";
import * as state from "./state";

const calm = matchMedia("(prefers-reduced-motion: reduce)");
const narrow = matchMedia("(max-width: 560px)");

/** What is beside the solution. Two panels would not fit a phone, so there it has to be asked for. */
export const beside = () => state.view.value.beside ?? (narrow.matches ? "none" : "");

export function sendWatch(): void {
  const gap = calm.matches && !state.recording.value ? 2 : 0;
  tell("watch", { view: { ...state.view.value, beside: beside() }, moving: state.moving.value, gap });
}

export function setUpWatch(): void {
  calm.onchange = narrow.onchange = sendWatch;
  follow([state.view, state.moving, state.recording], sendWatch);
}
