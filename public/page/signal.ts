/** A value that tells its listeners when it is set. */
export class Signal<T> {
  private readonly listeners = new Set<(value: T) => void>();

  constructor(private current: T) {}

  get value(): T {
    return this.current;
  }

  set(value: T): void {
    if (value === this.current) return;
    this.current = value;
    for (const listener of [...this.listeners]) listener(value);
  }

  /** Calls the listener at each change, until the returned function is called. */
  on(listener: (value: T) => void): () => void {
    this.listeners.add(listener);
    return () => this.listeners.delete(listener);
  }
}

/** Calls render now, and whenever one of the signals changes. */
export function follow(signals: { on(listener: () => void): unknown }[], render: () => void): void {
  for (const signal of signals) signal.on(render);
  render();
}
