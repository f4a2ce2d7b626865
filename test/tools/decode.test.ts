import { PassThrough } from 'node:stream';
import fc from 'fast-check';
import { decodeFile } from '../../src/tools/decode/file';
import { InputError } from '../../src/core/errors';
import { CaptureReader, readCapture } from '../../src/wire/capture/reader';
import { fragmentIp } from '../../src/wire/fragment';
import { encodeIp } from '../../src/wire/ip';
import {
  bytes,
  frameOf,
  frameOfIp,
  hex,
  linesOf,
  pcapOf,
  pimDatagram,
  reasonOf,
  scratchFiles,
  sealed,
} from '../wire/support';
import { VECTOR } from '../wire/vectors';

const write = scratchFiles();
const helloIp = encodeIp(sealed('20000000 0001 0002 0069'));
const hello = frameOfIp(helloIp, 4);

async function run(path: string, json = true) {
  let text = '';
  const output = new PassThrough().on('data', (chunk) => (text += chunk));
  const error = await decodeFile(path, json, output).catch((thrown) => thrown);
  if (error) expect(error).toBeInstanceOf(InputError);
  const lines = text.split('\n').slice(0, -1);
  return { lines: lines.map((line) => (json ? JSON.parse(line) : line)), error: error?.message };
}

/** A big-endian pcapng block. */
function block(type: number, body: string) {
  const word = (value: number) => value.toString(16).padStart(8, '0');
  const padded = hex(bytes(body)).padEnd(Math.ceil(bytes(body).length / 4) * 8, '0');
  const size = word(padded.length / 2 + 12);
  return bytes(word(type) + size + padded + size);
}

const pcapng = Buffer.concat([
  block(0x0a0d0d0a, '1a2b3c4d 00010000 ffffffffffffffff'),
  block(1, '0001 0000 00000000 0009 0001 03000000 00000000'),
  block(1, '0069 0000 00000000'),
  block(6, `00000000 00000000 000005dc 0000003c 0000003c ${hex(hello)}`),
  block(5, '00000000 00000000 00000000'),
  block(6, '00000001 00000000 00000000 00000001 00000001 ff'),
  block(3, `0000003c ${hex(hello)}`),
]);

describe('a file', () => {
  test('with a bad frame is read to its end', async () => {
    const badPim = hello.slice().fill(0, 36, 38);
    const badIp = hello.slice().fill(0, 24, 26);
    const other = frameOf(sealed('08000000 00000000', 1));
    const { lines, error } = await run(
      write('a', pcapOf([badPim, other, badIp, bytes('00'), hello])),
    );
    expect(error).toBeUndefined();
    const common = {
      protocol: 'pim',
      type: 'hello',
      source: '192.0.2.1',
      destination: '224.0.0.13',
    };
    expect(lines).toMatchObject([
      { frame: 1, ...common, error: 'bad-checksum', detail: 'the PIM checksum is wrong' },
      { frame: 3, ...common, error: 'bad-checksum', detail: 'the IPv4 header checksum is wrong' },
      { frame: 5, ...common, time: 0.006, ttl: 1, holdtime: 105 },
    ]);
  });

  test('that is cut off gives its good frames, then an error', async () => {
    const path = write('cut', pcapOf(Array(2000).fill(hello)).subarray(0, -1));
    const { lines, error } = await run(path);
    expect([lines.length, error]).toEqual([1999, `${path}: the file is cut off after frame 1999`]);
  });

  test('with a corrupt length gives its good frames, then an error', async () => {
    const { lines, error } = await run(
      write('b', Buffer.concat([pcapOf([hello]), Buffer.alloc(16, 255)])),
    );
    expect(lines).toHaveLength(1);
    expect(error).toMatch(/a frame claims 4294967295 bytes after frame 1$/);
  });

  test('that is empty, of another kind or missing is named', async () => {
    expect((await run(write('c', bytes('')))).error).toMatch(/c: not a pcap or pcapng file$/);
    const path = write('d', Buffer.from('routers: {}'));
    expect((await run(path)).error).toMatch(/d: not a pcap or pcapng file$/);
    expect((await run(`${path}-missing`)).error).toMatch(/d-missing: no such file/);
  });

  test('in pcapng is read past an interface of an unknown link type', async () => {
    const { lines, error } = await run(write('e', pcapng));
    expect(lines.map(({ frame, time }) => [frame, time])).toEqual([
      [1, 1.5],
      [3, undefined],
    ]);
    expect(error).toMatch(/link type 105 is not Ethernet, raw IP or Linux cooked/);
  });

  test.each([
    ['pcap', pcapOf([hello, hello])],
    ['pcapng', pcapng],
  ])('in %s reads the same byte by byte, and when mutated throws only WireError', (_, file) => {
    const reader = new CaptureReader();
    const frames = [...file].flatMap((byte) => [...reader.push(Uint8Array.of(byte))]);
    expect(frames).toEqual([...readCapture(file)]);
    const edits = fc.array(fc.tuple(fc.nat(file.length - 1), fc.nat(255)), { maxLength: 3 });
    const reasons = fc.sample(edits, { seed: 5, numRuns: 2000 }).map((changes) => {
      const copy = new Uint8Array(file);
      for (const [at, value] of changes) copy[at] = value;
      return reasonOf(() => [...readCapture(copy)]);
    });
    expect(new Set(reasons)).toEqual(
      new Set([undefined, 'truncated', 'bad-capture', 'not-a-capture']),
    );
  });
});

test.each([
  ['raw IP', 101, '', undefined],
  ['Linux cooked', 113, '0000 0001 0006 0200000000010000 0800', undefined],
  ['Linux cooked v2', 276, '0800 0000 00000002 0001 00 06 0200000000010000', undefined],
  ['two VLAN tags', 1, `${'02'.repeat(12)} 88a8 0001 8100 e007 0800`, 7],
])('%s', (_, linkType, header, vlan) =>
  expect(linesOf(pcapOf([bytes(header + hex(helloIp))], linkType))).toMatchObject([
    { holdtime: 105, vlan },
  ]),
);

test('a short snapshot length is named as the cause', () => {
  const file = pcapOf([hello.subarray(0, 40)]);
  file.writeUInt32BE(60, 24 + 12);
  expect(linesOf(file)).toMatchObject([
    { type: 'hello', error: 'truncated', detail: "only 40 of the frame's 60 bytes were captured" },
  ]);
});

test.each([4, 6] as const)('IPv%i fragments are reassembled, in any order', (family) => {
  const options = [{ type: 999, value: new Uint8Array(3000) }];
  const packet = encodeIp(pimDatagram({ type: 'hello', holdtime: 7, options }, family));
  const [a, b, c] = fragmentIp(packet, 1280, 9).map((part) => frameOfIp(part, family));
  expect(linesOf(pcapOf([c!, a!, b!]))).toMatchObject([
    { type: 'fragment', id: 9, more: false },
    { type: 'fragment', offset: 0, more: true },
    { frame: 3, type: 'hello', holdtime: 7, reassembled: true },
  ]);
});

test('the extensions are decoded by name', async () => {
  const messages = [
    VECTOR.hello,
    '20000000 0016 0000 fe4c 0004 000005dc fe4c 0001 05 fdec 0001 ab',
    VECTOR.redirect,
    VECTOR.pfm,
    '2f200000 0100c0000202 000100d2 01008008 ef000000 00000000',
    '2d100000',
  ];
  const path = write('f', pcapOf(messages.map((message) => frameOf(sealed(message)))));
  const route = '192.0.2.1 > 224.0.0.13 PIM';
  expect((await run(path, false)).lines).toEqual([
    `1 0.000000 ${route} hello ttl=1 holdtime=105`,
    '  option type=31 interface-id router-id=192.0.2.1 local-id=7',
    '  option type=32 ecmp-redirect',
    '  option type=34 drlb-capability algorithm=0',
    '  option type=35 drlb-list group-mask=255.255.255.255 source-mask=255.255.255.255 rp-mask=0.0.0.0 candidates=192.0.2.2,192.0.2.1',
    '  option type=39 bfd-discriminator discriminator=42',
    `2 0.001500 ${route} hello ttl=1`,
    '  option type=22 bidir-capable',
    '  option type=65100 mtu mtu=1500',
    '  option type=65100 mtu malformed value=05',
    '  option type=65004 value=ab',
    `3 0.003000 ${route} ecmp-redirect ttl=1 group=232.1.1.1 multicast-source=10.0.0.1 neighbor=192.0.2.2 router-id=0.0.0.0 local-id=0 preference=1 metric=100`,
    `4 0.004500 ${route} pfm ttl=1 originator=192.0.2.1`,
    '  tlv type=1 group-source-holdtime transitive group=239.1.2.3 holdtime=210 sources=10.0.0.1',
    `5 0.006000 ${route} rp-graft ttl=1 upstream-neighbor=192.0.2.2 holdtime=210`,
    '  group=239.0.0.0/8 bidir',
    `6 0.007500 ${route} unknown ERROR unknown-type: PIM type 13.1 is not supported`,
  ]);
  expect((await run(path)).lines[2]).toMatchObject({ source: '192.0.2.1', metric: '100' });
});
