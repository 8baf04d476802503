// Small things that the browser keeps. Each key holds {"version": 1, "value": ...}.
type Key = "theme" | "kernels" | "tab" | `draft.${string}`;

const version = 1;

/** What one tab shows is its own, and outlives a reload or a crash but not the tab. */
const storeOf = (key: Key) => (key === "tab" ? sessionStorage : localStorage);

export const isText = (value: unknown) => typeof value === "string";

/** Tells whether a value is an object whose fields have those types. */
export function holds(value: unknown, types: Record<string, string>): boolean {
  const fields = Object(value) as Record<string, unknown>;
  return Object.entries(types).every(([name, type]) => fields[name] !== null && typeof fields[name] === type);
}

export function recall<T>(key: Key, fits: (value: unknown) => value is T): T | undefined {
  try {
    const stored = JSON.parse(storeOf(key).getItem(`alpinn.${key}`) ?? "{}") as { version?: unknown; value?: unknown };
    return stored.version === version && fits(stored.value) ? stored.value : undefined;
  } catch {
    return undefined; // storage is forbidden, or holds something else
  }
}

/** Tells whether it could be kept. Undefined removes it. */
export function keep(key: Key, value: unknown): boolean {
  try {
    if (value === undefined) storeOf(key).removeItem(`alpinn.${key}`);
    else storeOf(key).setItem(`alpinn.${key}`, JSON.stringify({ version, value }));
    return true;
  } catch {
    return false;
  }
}

export function draftIds(): string[] {
  try {
    return Object.keys(localStorage).flatMap((key) => /^alpinn\.draft\.(.+)/.exec(key)?.[1] ?? []);
  } catch {
    return [];
  }
}

export const newId = () => Date.now().toString(36) + Math.random().toString(36).slice(2, 8);
