import { setTimeout as sleep } from 'node:timers/promises';

export { sleep };

const PATIENCE_MS = 120_000;

export function cpuMs(): number {
  const { user, system } = process.cpuUsage();
  return (user + system) / 1000;
}

/** The wall time that `work` takes, and this process's CPU time. */
export async function timed(work: () => unknown): Promise<{ wallMs: number; cpuMs: number }> {
  const [wall, cpu] = [performance.now(), cpuMs()];
  await work();
  return { wallMs: performance.now() - wall, cpuMs: cpuMs() - cpu };
}

/** Calls `done` until it is true, with `pause` in between. */
export async function poll(
  what: string,
  done: () => unknown,
  pause: () => Promise<unknown> = () => sleep(2),
): Promise<void> {
  const deadline = performance.now() + PATIENCE_MS;
  while (!done()) {
    if (performance.now() > deadline) throw new Error(`Timed out waiting for ${what}`);
    await pause();
  }
}
