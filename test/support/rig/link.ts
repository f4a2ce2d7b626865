import { appendFileSync } from 'node:fs';
import { join } from 'node:path';
import { IP_ETHER_TYPE, decodeFrame } from '../../../src/wire/ethernet';
import { IP_PROTOCOL, type IpPacket, decodeIp } from '../../../src/wire/ip';
import { decodePim } from '../../../src/wire/pim/codec';
import type { PimMessage } from '../../../src/wire/pim/messages';
import type { Channel } from './host';
import type { Namespace } from './netns';
import type { Attachment } from './plan';
import { until } from './wait';

const [FILE_HEADER, RECORD_HEADER] = [24, 16];

export interface Seen {
  readonly timeMs: number;
  /** The member whose MAC address sent it. */
  readonly from: string | undefined;
  readonly vlan: number | undefined;
  readonly packet: IpPacket;
}

export type PimOf<Type> = Extract<PimMessage, { type: Type }> & Seen;

/** An Ethernet segment: a bridge that floods everything, with tcpdump listening. */
export class Link {
  readonly pcap: string;
  private readonly frames: Seen[] = [];

  constructor(
    readonly name: string,
    private readonly wires: Namespace,
    private readonly attachments: readonly Attachment[],
  ) {
    this.pcap = join(wires.rig.directory, `${name}.pcap`);
  }

  /** The bridge port that leads to a member. */
  static portOf({ mac }: Attachment): string {
    return `port${mac.slice(-5).replace(':', '')}`;
  }

  async open(): Promise<void> {
    const { name, wires } = this;
    await wires.sh(`ip link add name ${name} up type bridge mcast_snooping 0`);
    const options = '-U --immediate-mode -s 2048 -B 8192 -w -'.split(' ');
    const tcpdump = wires.spawn(name, ['tcpdump', '-i', name, ...options], { piped: true });
    let pending = Buffer.alloc(0);
    let start = FILE_HEADER;
    tcpdump.child.stdout!.on('data', (chunk: Buffer) => {
      if (wires.rig.services.length > 0) appendFileSync(this.pcap, chunk);
      pending = Buffer.concat([pending, chunk]);
      while (start + RECORD_HEADER <= pending.length) {
        const end = start + RECORD_HEADER + pending.readUInt32LE(start + 8);
        if (end > pending.length) break;
        this.record(pending.subarray(start, end));
        [pending, start] = [pending.subarray(end), 0];
      }
    });
    await tcpdump.logged(/listening on/);
  }

  /** Every IP packet so far. */
  get packets(): readonly Seen[] {
    return this.frames;
  }

  /** A channel's native packets so far. */
  data({ source, group }: Channel): Seen[] {
    return this.frames.filter(
      ({ packet }) =>
        packet.protocol === IP_PROTOCOL.udp &&
        packet.source === source &&
        packet.destination === group,
    );
  }

  /** The PIM messages of one type that a member has sent so far. */
  pim<Type extends PimMessage['type']>(type: Type, from: string): PimOf<Type>[] {
    return this.frames
      .filter((seen) => seen.from === from && seen.packet.protocol === IP_PROTOCOL.pim)
      .filter(({ packet }) => !packet.fragment)
      .map((seen) => ({ ...decodePim(seen.packet), ...seen }))
      .filter((message): message is PimOf<Type> => message.type === type);
  }

  /**
   * Waits until `channel` is gone from here: 100 packets of `witness` have passed since its last
   * one. Counting packets, not time, means that a stalled machine does not look like a prune.
   */
  async fallsQuiet(channel: Channel, witness: () => readonly Seen[], from?: string): Promise<void> {
    await until(`(${channel.source}, ${channel.group}) to stop on ${this.name}`, () => {
      const last = this.data(channel).findLast((seen) => !from || seen.from === from);
      return witness().filter(({ timeMs }) => timeMs > (last?.timeMs ?? 0)).length >= 100;
    });
  }

  /** Loses every frame, with carrier still up. */
  async cut(): Promise<void> {
    await this.setPorts('nomaster');
  }

  /** Takes carrier away from every member. */
  async down(): Promise<void> {
    await this.setPorts('down');
  }

  async restore(): Promise<void> {
    await this.setPorts(`master ${this.name} up`);
  }

  private setPorts(change: string): Promise<string> {
    return this.wires.sh(...this.attachments.map((a) => `ip link set ${Link.portOf(a)} ${change}`));
  }

  private record(record: Buffer): void {
    const { source, vlan, etherType, payload } = decodeFrame(record.subarray(RECORD_HEADER));
    if (etherType !== IP_ETHER_TYPE[4] && etherType !== IP_ETHER_TYPE[6]) return;
    this.frames.push({
      timeMs: record.readUInt32LE(0) * 1000 + record.readUInt32LE(4) / 1000,
      from: this.attachments.find(({ mac }) => mac === source)?.member,
      vlan,
      packet: decodeIp(payload),
    });
  }
}
