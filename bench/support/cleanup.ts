const steps: (() => unknown)[] = [];

/** Runs `step` when the measurement has ended or failed. The last to be added runs first. */
export const atEnd = (step: () => unknown): void => void steps.push(step);

export async function cleanUp(): Promise<void> {
  while (steps.length > 0) await steps.pop()!();
}
