import {
  type Address,
  type GroupSet,
  type InterfaceView,
  type NeighborView,
  type RawMessage,
  type Timer,
  addressBits,
  decodeJoinPruneBody,
  encodeJoinPruneBody,
  encodedUnicastSize,
  groupSetHeaderSize,
  hostPrefix,
  ipHeaderSize,
  isRoutableGroup,
  isUnspecified,
  joinPruneHeaderSize,
  unspecified,
} from '../api';
import { type Api, type RpPruneSettings, holdtimeOf } from './settings';

export const KINDS = ['prune', 'graft', 'keep', 'cancel'] as const;
export type MessageType = (typeof KINDS)[number];

const MOST_GROUPS = 255;
/** The flags and mask length that an Encoded-Source has beyond an Encoded-Unicast. */
const SOURCE_EXTRA = 2;

/** §2.6, for one message that concerns us. */
export interface Received {
  readonly kind: MessageType;
  /** Whether it names us, and not the whole link. */
  readonly specific: boolean;
  readonly holdtimeMs: number;
  readonly groups: readonly Address[];
}

export const isGroupOn = (link: InterfaceView, { group }: GroupSet): boolean =>
  group.length === addressBits(link.family) &&
  isRoutableGroup(group.address) &&
  !link.bounds(group.address);

export function read(
  api: Api,
  settings: RpPruneSettings,
  { flags, body }: RawMessage,
  link: InterfaceView,
): Received | undefined {
  const { upstreamNeighbor, holdtime, groups } = decodeJoinPruneBody(body, link.family);
  const kind = KINDS.find((each) => settings.subtypes[each] === flags >> 4)!;
  const specific = upstreamNeighbor === link.address;
  const downwards = kind === 'prune' || kind === 'graft';
  if (!specific && !(downwards && isUnspecified(upstreamNeighbor))) return undefined;
  const valid = groups.filter((set) => {
    if (!isGroupOn(link, set)) return void api.drop('bad-group');
    return set.joins.length + set.prunes.length === 0 || void api.drop('has-sources');
  });
  // No neighbour can make us hold a prune for longer than we would ask ourselves.
  const holdtimeMs = Math.min(holdtime, holdtimeOf(settings)) * 1000;
  return { kind, specific, holdtimeMs, groups: valid.map(({ group }) => group.address) };
}

interface Batch {
  readonly kind: MessageType | 'join-prune';
  readonly to: NeighborView | undefined;
  readonly sets: Map<Address, GroupSet>;
}

const OPPOSITE = { prune: 'graft', graft: 'prune', keep: 'cancel', cancel: 'keep' } as const;

/** Gathers what one event makes us say, so that groups share messages. */
export class Outbox {
  readonly sent: Record<MessageType, number> = { prune: 0, graft: 0, keep: 0, cancel: 0 };
  private readonly queues = new Map<InterfaceView, Map<string, Batch>>();
  private readonly timer: Timer;

  constructor(
    api: Api,
    private readonly settings: RpPruneSettings,
  ) {
    this.timer = api.clock.timer(() => this.flush());
  }

  /** With no `to`, it is for the whole link. */
  add(kind: MessageType, group: Address, link: InterfaceView, to?: NeighborView): void {
    this.batch(OPPOSITE[kind], link, to).sets.delete(group);
    this.batch(kind, link, to).sets.set(group, { group: hostPrefix(group), joins: [], prunes: [] });
  }

  /** §2.4: a Join(*,G) or Prune(*,G) for the other virtual RPs. */
  onRpl(join: boolean, group: Address, rpa: Address, link: InterfaceView): void {
    const entries = [{ address: rpa, sparse: true, wildcard: true, rpt: true }];
    const lists = join ? { joins: entries, prunes: [] } : { joins: [], prunes: entries };
    this.batch('join-prune', link).sets.set(group, { group: hostPrefix(group), ...lists });
  }

  flush(): void {
    for (const [link, batches] of this.queues) {
      this.queues.delete(link);
      if (link.neighbors.size === 0) continue;
      for (const batch of batches.values()) if (batch.to?.alive ?? true) this.send(link, batch);
    }
  }

  private batch(kind: Batch['kind'], link: InterfaceView, to?: NeighborView): Batch {
    if (!this.timer.running) this.timer.start(0);
    const batches = this.queues.get(link) ?? new Map<string, Batch>();
    const key = `${kind} ${to?.address}`;
    const batch = batches.get(key) ?? { kind, to, sets: new Map() };
    this.queues.set(link, batches.set(key, batch));
    return batch;
  }

  private send(link: InterfaceView, { kind, to, sets }: Batch): void {
    const { family } = link;
    const { settings } = this;
    const source = kind === 'join-prune' ? encodedUnicastSize(family) + SOURCE_EXTRA : 0;
    const room = link.sendingMtu - ipHeaderSize(family) - joinPruneHeaderSize(family);
    const fitting = Math.floor(room / (groupSetHeaderSize(family) + source));
    const step = Math.max(1, Math.min(fitting, MOST_GROUPS));
    const upstreamNeighbor = to?.address ?? unspecified(family);
    const answerWithin = Math.ceil(settings.graftRetry / 1000);
    const holdtime = kind === 'cancel' ? 0 : kind === 'graft' ? answerWithin : holdtimeOf(settings);
    const all = [...sets.values()];
    for (let start = 0; start < all.length; start += step) {
      const content = { upstreamNeighbor, holdtime, groups: all.slice(start, start + step) };
      if (kind === 'join-prune') {
        link.send({ type: kind, ...content });
        continue;
      }
      const flags = settings.subtypes[kind] << 4;
      const body = encodeJoinPruneBody(content);
      const unicast = kind === 'prune' || kind === 'graft' ? to : undefined;
      link.send({ type: 'raw', code: settings.type, flags, body }, unicast);
      this.sent[kind]++;
    }
  }
}
