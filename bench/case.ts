import type { Need } from './support/machine';

/** What one process measured. Each name ends in its unit, unless it is a count. */
export type Figures = Record<string, number>;

/** One run of a case: the figures of each variant, taken one straight after the other. */
export type Run = Record<string, Figures>;

/** Node's options in deploy/p4pim.service. */
export const SHORT_PAUSES = '--max-semi-space-size=2 --v8-pool-size=1';

export interface Variant {
  readonly needs?: readonly Need[];
  /** For every Node process of the measurement. */
  readonly nodeOptions?: string;
  /** Runs in a process of its own, which is in a new network namespace if it needs root. */
  measure(tiny: boolean): Promise<Figures>;
}

export interface Target {
  readonly what: string;
  /** A figure, as `variant.name`, or the ratio of two from the same run. */
  readonly value: string | readonly [string, string];
  readonly atLeast?: number;
  readonly atMost?: number;
  /** Judges the worst run. By default it is the median. */
  readonly everyRun?: boolean;
}

export interface Case {
  readonly name: string;
  readonly variants: Readonly<Record<string, Variant>>;
  readonly targets: readonly Target[];
  /** For a case that mostly waits and judges CPU time: its runs go side by side. */
  readonly together?: boolean;
  /** For a check that passes or fails: it runs once. */
  readonly once?: boolean;
}
