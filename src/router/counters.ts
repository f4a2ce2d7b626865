import { familyOf } from '../core/address';
import type { Datagram } from '../core/interface';
import { BFD_PORT } from '../wire/bfd';
import { getU16 } from '../wire/bytes';
import { IP_PROTOCOL } from '../wire/ip';

export type Count<Label extends string> = Record<Label, string> & { count: number };

/** A path through these spells a row's values, so counting needs no key to be built. */
class Branch<Row> {
  readonly next = new Map<string, Branch<Row>>();
  row: Row | undefined;

  to(value: string): Branch<Row> {
    let branch = this.next.get(value);
    if (!branch) this.next.set(value, (branch = new Branch()));
    return branch;
  }
}

/** Counts by a few labels, whose values come from our code and config, never from a packet. */
export class Counters<Label extends string> {
  private readonly rows = new Map<string, Count<Label>>();
  private readonly root = new Branch<Count<Label>>();

  constructor(private readonly labels: readonly Label[]) {}

  /** Takes a value for each label, in order. */
  add(...values: string[]): void {
    let branch = this.root;
    for (let i = 0; i < values.length; i++) branch = branch.to(values[i]!);
    if (branch.row) return void branch.row.count++;
    const labelled = Object.fromEntries(this.labels.map((label, i) => [label, values[i]]));
    this.rows.set(values.join(' '), (branch.row = { ...labelled, count: 1 } as Count<Label>));
  }

  list(): Count<Label>[] {
    return [...this.rows.keys()].sort().map((key) => ({ ...this.rows.get(key)! }));
  }

  /** The sum of the rows that have these values. */
  total(match: Partial<Record<Label, string>> = {}): number {
    const wanted = Object.entries(match) as [Label, string][];
    return this.list()
      .filter((row) => wanted.every(([label, value]) => row[label] === value))
      .reduce((sum, row) => sum + row.count, 0);
  }

  clear(): void {
    this.rows.clear();
    this.root.next.clear();
  }
}

export type MessageCounters = Counters<'interface' | 'protocol' | 'type'>;
export type MessageKind = readonly [protocol: string, type: string];

const PIM_TYPES: Record<number, string> = {
  0: 'hello',
  1: 'register',
  2: 'register-stop',
  3: 'join-prune',
  4: 'bootstrap',
  5: 'assert',
  8: 'candidate-rp',
  10: 'df-election',
  11: 'ecmp-redirect',
  12: 'pfm',
};

/** By IP protocol, then by the first byte of the message. */
const KINDS: Record<number, Record<number, MessageKind>> = {
  [IP_PROTOCOL.igmp]: {
    0x11: ['igmp', 'query'],
    0x12: ['igmp', 'report'],
    0x16: ['igmp', 'report'],
    0x17: ['igmp', 'leave'],
    0x22: ['igmp', 'report'],
  },
  [IP_PROTOCOL.icmp]: {
    0: ['icmp', 'echo-reply'],
    3: ['icmp', 'unreachable'],
    8: ['icmp', 'echo-request'],
    11: ['icmp', 'time-exceeded'],
  },
  [IP_PROTOCOL.icmpv6]: {
    1: ['icmp', 'unreachable'],
    2: ['icmp', 'too-big'],
    3: ['icmp', 'time-exceeded'],
    128: ['icmp', 'echo-request'],
    129: ['icmp', 'echo-reply'],
    130: ['mld', 'query'],
    131: ['mld', 'report'],
    132: ['mld', 'leave'],
    135: ['nd', 'solicitation'],
    136: ['nd', 'advertisement'],
    143: ['mld', 'report'],
  },
};

const UDP_KINDS: Record<number, MessageKind> = {
  [BFD_PORT.singleHop]: ['bfd', 'control'],
  [BFD_PORT.echo]: ['bfd', 'echo'],
};

/** Names a message from its first bytes, without checking it. */
export function kindOf({ protocol, payload, source }: Datagram): MessageKind {
  const first = payload[0] ?? -1;
  switch (protocol) {
    case IP_PROTOCOL.pim:
      return ['pim', PIM_TYPES[first & 0xf] ?? 'other'];
    case IP_PROTOCOL.udp:
      return UDP_KINDS[getU16(payload, 2)] ?? ['udp', 'other'];
    case IP_PROTOCOL.igmp:
      return KINDS[protocol]![first] ?? ['igmp', 'other'];
    case familyOf(source) === 4 ? IP_PROTOCOL.icmp : IP_PROTOCOL.icmpv6:
      return KINDS[protocol]![first] ?? ['icmp', 'other'];
    default:
      return ['ip', 'other'];
  }
}
