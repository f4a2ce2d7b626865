import { setTimeout as pause } from 'node:timers/promises';

/** FRR takes up to 45 s over some things. Otherwise only a failing test waits this long. */
const PATIENCE_MS = 90_000;
const POLL_MS = 50;

type Truthy<T> = Exclude<T, false | 0 | '' | null | undefined>;

/** Polls until `probe` gives something truthy. A probe that throws is tried again. */
export async function until<T>(what: string, probe: () => T | Promise<T>): Promise<Truthy<T>> {
  const deadline = performance.now() + PATIENCE_MS;
  for (;;) {
    const started = performance.now();
    let failure = '';
    try {
      const value = await probe();
      if (value) return value as Truthy<T>;
    } catch (error) {
      failure = `\n${(error as Error).message}`;
    }
    if (started > deadline) throw new Error(`Timed out waiting for ${what}${failure}`);
    // A costly probe must leave the processor to what it is waiting for.
    await pause(Math.max(POLL_MS, Math.min(performance.now() - started, 1000)));
  }
}

/** Repeats `check` until it stops throwing. */
export async function eventually(check: () => unknown): Promise<void> {
  await until('a check to pass', async () => (await check(), true));
}
