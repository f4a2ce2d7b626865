import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { FAMILIES } from '../../src/core/address';
import { encodeArp } from '../../src/wire/arp';
import { readCapture } from '../../src/wire/capture/reader';
import { BROADCAST_MAC, ETHER_TYPE, ZERO_MAC, encodeFrame } from '../../src/wire/ethernet';
import { fragmentIp } from '../../src/wire/fragment';
import { icmpDatagram } from '../../src/wire/icmp';
import { encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import { bfdPackets, icmpMessages, membershipMessages, pimMessages } from './arbitraries';
import {
  MAC,
  SENDER,
  bfdDatagram,
  frameOf,
  frameOfIp,
  hasTshark,
  linesOf,
  pcapOf,
  pimDatagram,
  scratchFiles,
  tshark,
} from './support';
import { EXPECTATIONS } from './tshark-fields';

const CAPTURES = join(__dirname, '../../../shared/captures');
const write = scratchFiles();

const FIELDS = [
  ...Object.values(EXPECTATIONS).flatMap((table) =>
    Object.keys(table).flatMap((key) => key.split(' ')),
  ),
  ...['ip.src', 'ip.dst', 'ip.ttl', 'ipv6.src', 'ipv6.dst', 'ipv6.hlim', 'vlan.id'],
  ...['frame.protocols', 'frame.time_epoch', 'pim.optiontype', 'pim.res_bytes'],
];

const normal = (values: unknown) =>
  [values]
    .flat()
    .filter((value) => value !== undefined)
    .map((value) => ({ True: 1, False: 0 })[String(value)] ?? value)
    .map((value) => (Number.isNaN(Number(value)) ? value : Number(value)));

/** Every field in which a line of ours and tshark's reading of the frame differ. */
function differences(line: any, theirs: Record<string, string[]>): string[] {
  const found: string[] = [];
  const compare = (name: string, ours: unknown, other: unknown) => {
    const [a, b] = [normal(ours).join(), normal(other).join()];
    if (a !== b) found.push(`frame ${line.frame} ${line.type} ${name}: ours ${a}, tshark's ${b}`);
  };
  const ip = line.source.includes(':') ? 'ipv6' : 'ip';
  const [sources, destinations] = [theirs[`${ip}.src`]!, theirs[`${ip}.dst`]!];
  compare('source', line.source, sources[0]);
  compare('destination', line.destination, destinations[0]);
  compare('ttl', line.ttl, theirs[ip === 'ip' ? 'ip.ttl' : 'ipv6.hlim']![0]);
  compare('vlan', line.vlan, theirs['vlan.id']);
  // tshark does not read the body of an ECMP Redirect.
  if (line.error || line.type === 'ecmp-redirect') return found;
  if (line.type === 'register') {
    const inner = theirs['pim.source'] ?? theirs['pim.source_ip6'];
    compare('inner source', line.multicastSource, inner ?? sources[1]);
    compare('group', line.group, theirs['pim.group'] ?? theirs['pim.group_ip6'] ?? destinations[1]);
    for (const key of ['pim.register_flag.border', 'pim.register_flag.null_register']) {
      compare(key, EXPECTATIONS.pim![key]!(line), theirs[key]);
    }
    return found;
  }
  if (line.type === 'hello') {
    const others = theirs['pim.optiontype']?.filter((type) => !/^(1|2|19|20|24)$/.test(type));
    compare(
      'options',
      line.options.map((option: any) => option.type),
      others,
    );
  }
  if (line.type === 'bootstrap') {
    compare('no-forward', line.noForward, theirs['pim.res_bytes']![0] === '80');
  }
  for (const [key, ours] of Object.entries(EXPECTATIONS[line.protocol]!)) {
    compare(
      key,
      ours(line),
      key.split(' ').flatMap((field) => theirs[field] ?? []),
    );
  }
  return found;
}

const isControl = (frame: Record<string, string[]>) =>
  /:(pim|igmp|bfd)\b/.test(frame['frame.protocols']![0]!) ||
  /^(13[012]|143)$/.test(frame['icmpv6.type']?.[0] ?? '');

const withCaptures = hasTshark && existsSync(CAPTURES) ? test : test.skip;

withCaptures('decode agrees with tshark on public captures (skipped without either)', () => {
  const names = readdirSync(CAPTURES).filter((name) => /\.pcap(ng)?$/.test(name));
  const errors: string[] = [];
  let compared = 0;
  for (const name of names.sort()) {
    const theirs = tshark(join(CAPTURES, name), FIELDS);
    const file = readFileSync(join(CAPTURES, name));
    const lines = linesOf(file);
    expect([...readCapture(file)]).toHaveLength(theirs.length);
    expect(lines.map((line) => line.frame)).toEqual(
      theirs.flatMap((frame, i) => (isControl(frame) ? i + 1 : [])),
    );
    expect(lines.flatMap((line) => differences(line, theirs[line.frame - 1]!))).toEqual([]);
    for (const { frame, time, error } of lines) {
      expect(time).toBeCloseTo(Number(theirs[frame - 1]!['frame.time_epoch']), 5);
      if (error) errors.push(`${name} ${frame} ${error}`);
    }
    compared += lines.length;
  }
  expect(compared).toBe(366);
  expect(errors).toEqual([
    'tcpdump-mtrace.pcap 1 unknown-type',
    'tcpdump-mtrace.pcap 2 unknown-type',
    'tcpdump-pim-packet-assortment.pcap 110 unknown-type',
    'tcpdump-pim-packet-assortment.pcap 151 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 196 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 206 bad-checksum',
    'tcpdump-pim-packet-assortment.pcap 228 unknown-type',
  ]);
});

(hasTshark ? test : test.skip)('tshark reads what we encode (skipped without tshark)', () => {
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
  const theirs = tshark(write('ours.pcap', file), [...FIELDS, ...sums, ...more]);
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
  expect(more.slice(1).flatMap(values)).toEqual(['192.0.2.2', '3008', '3008']);
});
