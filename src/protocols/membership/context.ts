import type {
  MembershipInterfaceSettings,
  MembershipLimits,
  MembershipSettings,
} from '../../config/membership';
import type { Environment } from '../../core/environment';
import type { LocalMembers } from '../../core/local-members';
import type { Prefix } from '../../core/prefix';

export const PROTOCOL_NAME = { 4: 'igmp', 6: 'mld' } as const;

export type LinkSettings = MembershipInterfaceSettings & {
  readonly boundary?: readonly Prefix[] | undefined;
};

export type RecordKind = keyof MembershipLimits;

/** What all interfaces share. */
export interface MembershipContext {
  readonly env: Environment;
  readonly members: LocalMembers;
  settings: MembershipSettings;
  limits: MembershipLimits;
  /** How much of each limit is in use. */
  readonly held: Record<RecordKind, number>;
}
