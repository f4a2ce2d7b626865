/** The checks that send packets. Only `checkLoop` sends any out of a real port. */
import { setTimeout as sleep } from 'node:timers/promises';
import type { Family } from '../../core/address';
import { NO_INTERFACE } from '../../core/interface';
import type { Entity } from '../../p4runtime';
import { tableEntry } from '../../pipeline/entries';
import { framed } from '../../pipeline/frames';
import { countsLegs } from '../../pipeline/flow-store';
import { DROP, PUNT } from '../../pipeline/generated/names';
import { withTtl } from '../../wire/ip';
import { type Bench, FLOWS, MAC, TTL, datagram, frameOf } from './bench';

const [FIRST, SECOND, OUTPUT] = [1, 2, 3];
const GROUP = 1;
const SLOT = 1;
/** MoFRR's `after`. The switch counts in about microseconds. */
const SILENCE_MS = 500;
const BOTH_DELIVER = 3;

const input = (iif: number, port: number, vlan = 0): Entity =>
  tableEntry('input_interfaces', { port, vlan }, 'set_input', { iif });

const flow = (family: Family, groupId: number, watch: number = NO_INTERFACE): Entity =>
  tableEntry(`source_groups_v${family}`, FLOWS[family], 'set_flow', {
    slot: SLOT,
    iif: FIRST,
    watch,
    group_id: groupId,
    sample: 0,
    bidir: 0,
  });

const output = (port: number, mtu: number): Entity[] => [
  { multicastGroup: GROUP, replicas: [{ port, instance: OUTPUT }] },
  tableEntry('output_interfaces', { oif: OUTPUT }, 'set_output', { mac: MAC, vlan: 0, mtu }),
];

/** A packet with no entry is reported from ingress. */
export async function checkPacketIn(bench: Bench, family: Family): Promise<void> {
  const frame = frameOf(family, datagram(family));
  await bench.install([input(FIRST, bench.cpuPort)]);
  bench.arrive(frame);
  await bench.expectPunt(PUNT.MISS, FIRST, frame);
}

/** A replica that is too big for its output is reported from egress. */
export async function checkReplication(bench: Bench, family: Family): Promise<void> {
  const packet = datagram(family);
  await bench.install([...output(bench.cpuPort, packet.length - 1), flow(family, GROUP)]);
  bench.inject(FIRST, packet);
  await bench.expectPunt(PUNT.TOO_BIG, FIRST, framed(packet));
}

/** A routed copy crosses the cable, and is reported as arriving on the wrong interface. */
export async function checkLoop(
  bench: Bench,
  family: Family,
  [from, to]: readonly [number, number],
): Promise<void> {
  const packet = datagram(family);
  await bench.install([...output(from, 1500), input(SECOND, to), flow(family, GROUP, SECOND)]);
  bench.inject(FIRST, packet);
  await bench.expectPunt(PUNT.WRONG_INTERFACE, SECOND, frameOf(family, withTtl(packet, TTL - 1)));
}

/** A protected flow whose two sides are VLANs of the CPU port. */
function protect(bench: Bench, family: Family, windowMask: number): Promise<void> {
  const after = SILENCE_MS * 1000;
  return bench.install([
    ...[FIRST, SECOND].map((side) => input(side, bench.cpuPort, side)),
    flow(family, 0),
    tableEntry(`mofrr_sources_v${family}`, FLOWS[family], 'mofrr_merge', {
      a: FIRST,
      b: SECOND,
      slot: SLOT,
      after,
      tick: after,
      expected: BOTH_DELIVER,
      window: 0,
      window_mask: windowMask,
      epoch: 0,
      to_source_tree: 0,
    }),
  ]);
}

/** Sends each packet in on its side, and has the flow's counters say how many were accepted. */
async function expectAccepted(
  bench: Bench,
  family: Family,
  wanted: number,
  packets: readonly (readonly [side: number, data?: Uint8Array<ArrayBuffer>])[],
): Promise<void> {
  const { client } = bench;
  const cells = [
    { counter: 'flow_accepted', index: SLOT },
    // Earlier programs count the spare copy as an RPF failure.
    countsLegs(client.p4info)
      ? { counter: 'ingress_drops', index: DROP.MOFRR_COPY }
      : { counter: 'flow_wrong_interface', index: SLOT },
  ];
  await client.modify(cells.map((cell) => ({ ...cell, packets: 0, bytes: 0 })));
  for (const [side, data] of packets) bench.arrive(frameOf(family, datagram(family, data), side));
  let [accepted, refused] = [0, 0];
  const count = async ({ counter, index }: (typeof cells)[number]): Promise<number> =>
    (await client.readCounter(counter, index))[0]?.packets ?? 0;
  await bench.eventually(async () => {
    [accepted = 0, refused = 0] = await Promise.all(cells.map(count));
    return accepted + refused >= packets.length;
  });
  if (accepted === wanted && refused === packets.length - wanted) return;
  throw new Error(
    `of ${packets.length} packets, ${wanted} should pass; ${accepted} did, and ${refused} were refused`,
  );
}

export async function checkSilence(bench: Bench, family: Family): Promise<void> {
  await protect(bench, family, 0);
  for (const [active, other] of [
    [FIRST, SECOND],
    [SECOND, FIRST],
  ] as const) {
    await sleep(1.2 * SILENCE_MS);
    await expectAccepted(bench, family, 2, [[active], [other], [active]]);
  }
}

export async function checkRtp(bench: Bench, family: Family): Promise<void> {
  const rtp = (sequence: number): Uint8Array<ArrayBuffer> =>
    Uint8Array.of(0x80, 96, 0, sequence, ...new Uint8Array(60));
  await protect(bench, family, 0xf);
  // Cells that the last check touched are not vacant yet.
  await sleep(1.2 * SILENCE_MS);
  // Each side is first with one packet, and late with the other.
  await expectAccepted(bench, family, 2, [
    [FIRST, rtp(1)],
    [SECOND, rtp(2)],
  ]);
  await expectAccepted(bench, family, 0, [
    [SECOND, rtp(1)],
    [FIRST, rtp(2)],
  ]);
}
