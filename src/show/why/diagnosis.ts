import type { Address } from '../../core/address';
import type { Tree, SourceGroup, StarGroup } from '../../protocols/pim/state/tree';
import type { Router } from '../../router/router';

export const CAUSES = [
  'switch-disconnected',
  'standby',
  'interface-down',
  'pim-off',
  'filtered',
  'limit',
  'ssm-needs-source',
  'no-receivers',
  'not-dr',
  'not-df',
  'lost-assert',
  'extension',
  'no-rp',
  'rp-mismatch',
  'no-route',
  'no-neighbor',
  'table-full',
  'not-installed',
  'ttl',
  'wrong-interface',
  'silent-source',
  'no-source',
  'no-traffic',
  'counters-unreadable',
  'shutdown',
  'drained',
  'standing-by',
  'moving',
  'neighbor-down',
  'primary-silent',
  'mtu',
  'no-port',
  'port-drops',
  // Only a lab can see these.
  'controller-stopped',
  'link',
] as const;
export type Cause = (typeof CAUSES)[number];

export interface Question {
  readonly group: Address;
  readonly source?: Address | undefined;
  /** Asks about the receivers behind this interface alone. */
  readonly interface?: string | undefined;
}

/** A neighbouring router that knows more. */
export interface Referral {
  readonly interface: string;
  readonly address: Address;
}

/** One link of the chain. Only a broken one has a cause and a fix. */
export interface Step {
  readonly check: string;
  readonly ok: boolean;
  readonly message: string;
  readonly cause?: Cause;
  readonly fix?: string;
  readonly ask?: Referral | undefined;
}

export interface Diagnosis {
  readonly router: string;
  readonly group: Address;
  readonly source: Address | null;
  readonly flowing: boolean;
  readonly cause: Cause | null;
  /** In order, up to the first broken one. */
  readonly steps: readonly Step[];
  /** Outputs that the flow is forwarded to, whose ports are not known to exist. */
  readonly unconfirmed?: readonly string[];
  /** What else bears on the flow, and what extensions have to say of it. */
  readonly notes: readonly string[];
}

/** A question, with the router's state for it. */
export interface Subject extends Question {
  readonly router: Router;
  readonly sg: SourceGroup | undefined;
  readonly star: StarGroup | undefined;
  /** The one whose entry the packets meet. */
  readonly tree: Tree | undefined;
}

export const passed = (check: string, message: string): Step => ({ check, ok: true, message });

export const broken = (
  check: string,
  cause: Cause,
  message: string,
  fix: string,
  ask?: Referral,
): Step => ({ check, ok: false, message, cause, fix, ...(ask && { ask }) });
