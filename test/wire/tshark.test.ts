import fc from 'fast-check';
import { FAMILIES } from '../../src/core/address';
import { encodeArp } from '../../src/wire/arp';
import { BROADCAST_MAC, ETHER_TYPE, ZERO_MAC, encodeFrame } from '../../src/wire/ethernet';
import { fragmentIp } from '../../src/wire/fragment';
import { icmpDatagram } from '../../src/wire/icmp';
import { encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { FAMILY_CASES, newLab } from '../support/lab';
import { bfdPackets, icmpMessages, membershipMessages, pimMessages } from './arbitraries';
import {
  MAC,
  SENDER,
  bfdDatagram,
  frameOf,
  frameOfIp,
  hex,
  linesOf,
  pcapOf,
  pimDatagram,
  scratchFiles,
  tshark,
} from './support';
import { FIELDS, differences, isControl } from './tshark-compare';

const write = scratchFiles();

/** Each different frame that a network sends which uses every protocol. */
async function framesOfLab() {
  const events = FAMILY_CASES.flatMap(({ family, ssm, asm }) => {
    const flooded = family === 4 ? '239.2.1.1' : 'ff0e::2:1';
    return [ssm, asm, flooded].flatMap((group) => [
      { at: '6s', join: group, host: 'tv', ...(group === ssm && { source: 'camera' }) },
      { at: '8s', send: group, host: 'camera', pps: 1, for: '3s', size: 20 },
      { at: '11s', leave: group, host: 'tv' },
    ]);
  });
  const old = FAMILY_CASES.flatMap(({ asm }) => [
    { at: '6s', join: asm, host: 'old' },
    { at: '11s', leave: asm, host: 'old' },
  ]);
  const bfd = { interfaces: { core: { bfd: { mode: 'single-hop', interval: '5s' } } } };
  const links = {
    studio: { members: ['camera', 'head'] },
    core: { members: ['head', 'rp'] },
    side: { members: ['head', 'other'] },
    lan: { members: ['rp', 'other', 'edge', 'old'] },
    lounge: { members: ['edge', 'tv'] },
  };
  const candidate = { 'candidate-bsr': {}, 'candidate-rp': [{ groups: ['239.9.0.0/16'] }] };
  const lab = newLab({
    routers: { head: bfd, rp: { ...bfd, bsr: candidate }, other: {}, edge: {} },
    'all-routers': {
      rp: [
        { address: 'rp', groups: ['239.1.0.0/16', 'ff0e::1:0/112'] },
        { address: 'rp', groups: ['239.3.0.0/16', 'ff0e::3:0/112'], bidir: true },
      ],
      pfm: { groups: ['239.2.0.0/16', 'ff0e::2:0/112'] },
    },
    hosts: { camera: {}, tv: {}, old: { 'igmp-version': 2, 'mld-version': 1 } },
    links,
    events: [...events, ...old],
    duration: '15s',
  });
  const frames = new Map<string, Uint8Array>();
  for (const link of Object.keys(links))
    lab.link(link).tap(({ bytes }) => void frames.set(hex(bytes), bytes));
  await lab.run();
  return [...frames.values()];
}

test("decode agrees with tshark on a network's frames", async () => {
  const file = pcapOf(await framesOfLab());
  const theirs = tshark(write('network.pcap', file), FIELDS);
  const isEcho = (frame: (typeof theirs)[number]) => /:bfd_echo/.test(frame['frame.protocols'][0]);
  const all = linesOf(file);
  expect(all.map((line) => line.frame)).toEqual(
    theirs.flatMap((frame, i) => (isControl(frame) || isEcho(frame) ? i + 1 : [])),
  );
  // An Echo packet's content is its sender's own affair, so tshark does not read it.
  const lines = all.filter((line) => !isEcho(theirs[line.frame - 1]));
  expect(lines.filter((line) => line.error)).toEqual([]);
  expect(lines.flatMap((line) => differences(line, theirs[line.frame - 1]))).toEqual([]);

  const kinds = [
    'hello register register-stop join-prune assert bootstrap df-election pfm',
    'query report leave',
  ].flatMap((types) => types.split(' '));
  for (const isV6 of [false, true]) {
    const own = lines.filter((line) => line.source.includes(':') === isV6);
    expect(own.map((line) => line.type)).toEqual(expect.arrayContaining(kinds));
    expect(own.map((line) => line.protocol)).toContain('bfd');
  }
});

test('tshark reads what we encode', () => {
  const sample = <T>(values: fc.Arbitrary<T>, numRuns = 15) =>
    fc.sample(values, { seed: 3, numRuns });
  const frames = FAMILIES.flatMap((family) => {
    const pim = Object.entries(pimMessages(family)).filter(([type]) => type !== 'raw');
    const source = SENDER[family];
    const group = family === 4 ? '239.1.1.1' : 'ff3e::1';
    const register = { type: 'register', border: false, innerSource: source, group } as const;
    const echo = { type: 'echo-request', id: 1, sequence: 1, data: new Uint8Array(3000) } as const;
    const datagrams = [
      ...pim.flatMap(([, all]) => sample(all).map((m) => pimDatagram(m, family))),
      pimDatagram({ ...register, nullRegister: true, packet: new Uint8Array() }, family),
      ...sample(membershipMessages(family), 60).map((m) => membershipDatagram(m, source)),
      ...sample(icmpMessages(family)).map((m) => icmpDatagram(m, source, source)),
      ...sample(bfdPackets).map((packet) => bfdDatagram(packet, family)),
    ];
    const fragments = fragmentIp(encodeIp(icmpDatagram(echo, source, source)), 1280, 9);
    return [
      ...datagrams.map((datagram, i) => frameOf(datagram, i % 3)),
      ...fragments.map((fragment) => frameOfIp(fragment, family)),
    ];
  });
  const payload = encodeArp({
    operation: 'request',
    senderMac: MAC,
    senderAddress: '192.0.2.1',
    targetMac: ZERO_MAC,
    targetAddress: '192.0.2.2',
  });
  frames.push(
    encodeFrame({ destination: BROADCAST_MAC, source: MAC, etherType: ETHER_TYPE.arp, payload }),
  );

  const file = pcapOf(frames);
  const sums = ['ip', 'udp', 'icmp', 'icmpv6', 'igmp'].map((name) => `${name}.checksum.status`);
  sums.push('pim.cksum.status');
  const more = [
    '_ws.malformed',
    'arp.dst.proto_ipv4',
    'ip.reassembled.length',
    'ipv6.reassembled.length',
  ];
  const theirs = tshark(write('ours.pcap', file), [
    ...FIELDS,
    ...sums,
    ...more,
    'frame.time_epoch',
  ]);
  const values = (field: string) => theirs.flatMap((frame) => frame[field] ?? []);
  const lines = linesOf(file);

  expect(theirs.filter((frame) => frame['_ws.malformed'])).toEqual([]);
  for (const field of sums) {
    expect([field, values(field).includes('1'), values(field).includes('0')]).toEqual([
      field,
      true,
      false,
    ]);
  }
  expect(lines).toHaveLength(theirs.filter(isControl).length);
  expect(lines.filter((line) => line.error)).toEqual([]);
  expect(lines.flatMap((line) => differences(line, theirs[line.frame - 1]!))).toEqual([]);
  for (const { frame, time } of lines)
    expect(time).toBeCloseTo(Number(theirs[frame - 1]['frame.time_epoch']), 5);
  expect(more.slice(1).flatMap(values)).toEqual(['192.0.2.2', '3008', '3008']);
});
