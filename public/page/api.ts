// alpinn.solve, for scripts.
import { messageOf } from "./format";
import type { Diagnostic } from "./protocol";
import { beforeLoad, load } from "./runs";
import { ask } from "./solver";
import * as state from "./state";
import { ownStory } from "./story";

interface Extras { weights?: unknown; at?: unknown }
type Values = Record<string, string | number | boolean | number[] | null | undefined>;

async function solve(text: unknown, values: Values, extras: Extras): Promise<object> {
  if (typeof text !== "string") throw new Error("the problem must be a string");
  const given = Object.entries(values).filter(([, value]) => value !== null && value !== undefined);
  state.draft.set(undefined);
  state.story.set(ownStory);
  state.text.set(text);
  state.methods.set([]);
  state.settings.set(Object.fromEntries(given.map(([name, value]) => [name, String(value)])));
  const { diagnostics, outline } = await load({ weights: extras.weights ?? undefined });
  if (!outline) return { diagnostics };

  // The run ends by itself, or is cut short when the user starts another.
  const { result, diagnostics: more, ...asked } = await new Promise<Awaited<ReturnType<typeof outcome>>>((resolve) => {
    const finish = async () => {
      beforeLoad.delete(finish);
      stopListening();
      const answer = outcome(extras);
      resolve(answer);
      await Promise.allSettled([answer]);
    };
    const stopListening = state.status.on((status) => {
      if (!status || (status.run === outline.run && status.racers[0].status.done)) void finish();
    });
    beforeLoad.add(finish);
  });
  return { ...result, ...asked, diagnostics: [...diagnostics, ...more] };
}

const outcome = (extras: Extras) => ask("finish", { at: extras.at, weights: Boolean(extras.weights) });

/** Offers alpinn.solve. Calls wait for the page to be ready, and then for each other. */
export function offerSolve(ready: Promise<unknown>): void {
  let last: Promise<unknown> = Promise.resolve();
  const inTurn = (text: unknown, values?: Values | null, extras?: Extras | null) => {
    const result = last.then(() => ready).then(() => solve(text, values ?? {}, extras ?? {})).catch((error: unknown) => {
      const fault: Diagnostic = { severity: "error", line: 0, column: 0, length: 0, message: messageOf(error) };
      return { diagnostics: [fault] };
    });
    last = result;
    return result;
  };
  Object.assign(globalThis, { alpinn: { solve: inTurn } });
}
