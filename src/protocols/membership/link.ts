import { membershipInterfaceShape } from '../../config/membership';
import { isSsm } from '../../config/ssm';
import { camelKeys } from '../../config/values';
import type { Address } from '../../core/address';
import type { Clock } from '../../core/clock';
import type { IpInterface } from '../../core/interface';
import {
  type LinkSettings,
  type MembershipContext,
  PROTOCOL_NAME,
  type RecordKind,
} from './context';
import { Group } from './group';
import { Interests } from './interests';
import { groupRefusal, staticGroups } from './policy';
import { Querier } from './querier';

const LIMIT_REASON: Record<RecordKind, string> = {
  memberGroups: 'member-groups-limit',
  memberSources: 'member-sources-limit',
  trackedHosts: 'tracked-hosts-limit',
};

const OWN_KEYS = [...Object.keys(camelKeys(membershipInterfaceShape)), 'boundary'];

/** IGMP or MLD on one interface. */
export class Link {
  readonly groups = new Map<Address, Group>();
  readonly querier: Querier;
  readonly interests: Interests;
  readonly clock: Clock;
  /** The settings in force, as text. Those of other protocols arrive in the same objects. */
  private applied = '';

  constructor(
    readonly context: MembershipContext,
    readonly ip: IpInterface,
    public settings: LinkSettings,
  ) {
    this.clock = context.env.clock;
    this.querier = new Querier(context.env, ip, settings);
    this.interests = new Interests(context.members, ip.id);
  }

  /** Applies these settings, and the router's. What they still allow is untouched. */
  configure(settings: LinkSettings): void {
    const { context } = this;
    const own = OWN_KEYS.map((key) => settings[key as keyof LinkSettings]);
    const text = JSON.stringify([own, context.settings.ssmRange, context.settings.ssmMap]);
    if (text === this.applied) return;
    this.applied = text;
    this.settings = settings;
    this.querier.configure(settings);
    this.interests.setStatics(staticGroups(context, this.ip, settings), this.groups);
    for (const group of this.groups.values()) {
      const anySourceSsm = group.mode === 'exclude' && isSsm(context.settings, group.address);
      if (!settings.explicitTracking) group.receivers?.clear();
      if (!settings.membership || anySourceSsm || groupRefusal(settings, group.address))
        group.delete();
    }
    if (settings.membership) this.querier.relearn();
    else this.querier.stop();
  }

  stop(): void {
    this.querier.stop();
    for (const group of this.groups.values()) group.delete();
    this.interests.setStatics(new Map(), this.groups);
  }

  /** A new record in the state INCLUDE({}), unless a limit is reached. */
  create(address: Address): Group | undefined {
    if (this.groups.size >= (this.settings.maxGroups ?? Infinity)) {
      this.drop('max-groups');
      return undefined;
    }
    if (!this.claim('memberGroups')) return undefined;
    const group = new Group(this, address);
    this.groups.set(address, group);
    return group;
  }

  forget(group: Group): void {
    if (this.groups.delete(group.address)) this.release('memberGroups');
  }

  /** Takes room for one record, or counts the refusal. */
  claim(kind: RecordKind): boolean {
    const { held, limits } = this.context;
    const fits = held[kind] < limits[kind];
    if (fits) held[kind]++;
    else this.drop(LIMIT_REASON[kind]);
    return fits;
  }

  release(kind: RecordKind): void {
    this.context.held[kind]--;
  }

  drop(reason: string): void {
    this.context.env.drop(PROTOCOL_NAME[this.ip.family], reason);
  }
}
