// What the browser keeps between visits. Each key holds {"version": 1, "value": "..."}.
type Key = "draft" | "theme" | "kernels";

const version = 1;

export function recall(key: Key): string | undefined {
  try {
    const stored = JSON.parse(localStorage.getItem(`alpinn.${key}`) ?? "{}") as { version?: unknown; value?: unknown };
    return stored.version === version && typeof stored.value === "string" ? stored.value : undefined;
  } catch {
    return undefined; // storage is forbidden, or holds something else
  }
}

/** Tells whether it could be kept. */
export function keep(key: Key, value: string): boolean {
  try {
    localStorage.setItem(`alpinn.${key}`, JSON.stringify({ version, value }));
    return true;
  } catch {
    return false;
  }
}
