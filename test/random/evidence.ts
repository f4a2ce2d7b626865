import { isIPv4 } from 'node:net';

// What the checker knows of a run: the frames on the links, and what the switches hold.

/** One copy of a data packet on one link. */
export interface Hop {
  link: string;
  from: string;
  ttl: number;
}

export interface Packet {
  sender: string;
  group: string;
  number: number;
  /** In seconds. */
  sentAt: number;
  hops: Hop[];
  /** The links that carried it inside a Register. */
  registeredOn: string[];
}

export interface SwitchEntry {
  /** A host's name, or absent for (*,G). */
  sender?: string;
  group: string;
  /** Absent if it accepts decapsulated Registers, or nothing. */
  incoming?: string;
  /** The two links of a flow that MoFRR protects. */
  protectedBy: string[];
}

export interface SwitchState {
  entries: SwitchEntry[];
  /** Every row and replication group that only a flow or a member can account for. */
  perFlowState: string[];
}

export function addressValue(text: string) {
  if (isIPv4(text)) return text.split('.').reduce((sum, part) => sum * 256n + BigInt(part), 0n);
  const [head, tail = []] = text.split('::').map((side) => side.split(':').filter(Boolean));
  const words = [...head, ...Array(8 - head.length - tail.length).fill('0'), ...tail];
  return BigInt(`0x${words.map((word) => word.padStart(4, '0')).join('')}`);
}

const [UDP, PIM, ETHERNET, DATA_PORT] = [17, 103, 14, 5004];
const [REGISTER, NULL_REGISTER_BIT] = [1, 0x40];
const TREE_MESSAGES: Record<number, string> = {
  1: 'Register',
  2: 'Register-Stop',
  3: 'Join/Prune',
  5: 'Assert',
};

function ipHeader(ip: Buffer) {
  return ip[0] >> 4 === 4
    ? { protocol: ip[9], ttl: ip[8], addresses: 12, end: 20, size: (ip[0] & 15) * 4 }
    : { protocol: ip[6], ttl: ip[7], addresses: 8, end: 40, size: 40 };
}

const ipOf = (frame: Uint8Array) =>
  frame[12] === 0x08 && frame[13] === 0x06
    ? undefined
    : Buffer.from(frame.buffer, frame.byteOffset + ETHERNET, frame.length - ETHERNET);

/** Flow and packet number, if this is one of the lab's data packets. */
function dataKey(ip: Buffer) {
  const { protocol, addresses, end, size } = ipHeader(ip);
  if (protocol !== UDP || ip.readUInt16BE(size + 2) !== DATA_PORT) return undefined;
  const number = ip.readUInt32BE(size + (ip[size + 8] === 0x80 ? 12 : 8));
  const group = BigInt(`0x${ip.toString('hex', (addresses + end) / 2, end)}`);
  return { id: `${ip.toString('latin1', addresses, end)}${number}`, group, number };
}

export function dataOf(frame: Uint8Array) {
  const ip = ipOf(frame);
  return ip && dataKey(ip);
}

/** Follows each data packet across the links. */
export class Recorder {
  readonly packets = new Map<string, Packet>();
  /** The messages that only a tree or a source can account for. */
  readonly treeMessages: string[] = [];
  private readonly groups: Map<bigint, string>;

  constructor(groups: string[]) {
    this.groups = new Map(groups.map((group) => [addressValue(group), group]));
  }

  /** The packets that were sent between two times, in seconds. */
  sent = (from: number, to: number) =>
    [...this.packets.values()].filter(({ sentAt }) => sentAt >= from && sentAt <= to);

  hear({ link, from, timeMs, bytes }: Record<'link' | 'from', string> & Frame) {
    const ip = ipOf(bytes);
    if (!ip) return;
    const { protocol, ttl, size } = ipHeader(ip);
    const key = dataKey(ip);
    if (key) {
      if (!this.packets.has(key.id)) {
        const [group, sentAt] = [this.groups.get(key.group)!, timeMs / 1000];
        const packet = { sender: from, group, number: key.number, sentAt };
        this.packets.set(key.id, { ...packet, hops: [], registeredOn: [] });
      }
      this.packets.get(key.id)!.hops.push({ link, from, ttl });
    } else if (protocol === PIM) {
      const type = ip[size] & 15;
      if (type in TREE_MESSAGES)
        this.treeMessages.push(`${TREE_MESSAGES[type]} from ${from} on ${link}`);
      if (type === REGISTER && !(ip[size + 4] & NULL_REGISTER_BIT))
        this.packets.get(dataKey(ip.subarray(size + 8))!.id)?.registeredOn.push(link);
    }
  }
}

interface Frame {
  timeMs: number;
  bytes: Uint8Array;
}
