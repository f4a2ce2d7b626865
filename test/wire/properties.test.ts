import fc from 'fast-check';
import { FAMILIES } from '../../src/core/address';
import type { Datagram } from '../../src/core/interface';
import { decodeArp } from '../../src/wire/arp';
import { decodeBfd } from '../../src/wire/bfd';
import { seal } from '../../src/wire/checksum';
import { Describer } from '../../src/tools/decode/describer';
import { formatDescription } from '../../src/tools/decode/text';
import { decodeFrame } from '../../src/wire/ethernet';
import { fragmentIp, joinFragments } from '../../src/wire/fragment';
import { decodeIcmp, icmpDatagram } from '../../src/wire/icmp';
import { decodeIp, encodeIp, sealIpv4 } from '../../src/wire/ip';
import { decodeMembership, membershipDatagram } from '../../src/wire/membership/codec';
import * as membershipSizes from '../../src/wire/membership/sizes';
import { decodePim } from '../../src/wire/pim/codec';
import * as sizes from '../../src/wire/pim/sizes';
import { decodeUdp } from '../../src/wire/udp';
import { bfdPackets, icmpMessages, membershipMessages, pimMessages } from './arbitraries';
import { SENDER, bfdDatagram, frameOf, hex, pimDatagram, reasonOf, received } from './support';

const holds = <T>(values: fc.Arbitrary<T>, check: (value: T) => void, numRuns = 50) =>
  fc.assert(fc.property(values, check), { seed: 7761, numRuns });

const MUTATIONS = Number(process.env.WIRE_MUTATIONS ?? 1500);

describe.each(FAMILIES)('IPv%i', (family) => {
  const source = SENDER[family];
  const pim = pimMessages(family);

  test.each(Object.entries(pim))('PIM %s survives a round trip', (_, messages) =>
    holds(messages, (message) =>
      expect(decodePim(received(pimDatagram(message, family)))).toEqual(message),
    ),
  );

  test('IGMP or MLD survives a round trip', () =>
    holds(
      membershipMessages(family),
      (message) =>
        expect(decodeMembership(received(membershipDatagram(message, source)))).toEqual(message),
      200,
    ));

  test('ICMP survives a round trip', () =>
    holds(icmpMessages(family), (message) =>
      expect(decodeIcmp(received(icmpDatagram(message, source, source)))).toEqual(message),
    ));

  test('BFD survives a round trip', () =>
    holds(bfdPackets, (packet) =>
      expect(decodeBfd(decodeUdp(received(bfdDatagram(packet, family))).payload)).toEqual(packet),
    ));

  test('the size helpers add up to what is encoded', () => {
    const total = (header: number, parts: number[]) => parts.reduce((a, b) => a + b, header);
    const expected = (message: any): number => {
      if (message.type === 'candidate-rp') {
        const groups = message.groups.length * sizes.encodedGroupSize(family);
        return sizes.candidateRpHeaderSize(family) + groups;
      }
      const sets = message.groups.map(({ rps, joins, prunes }: any) =>
        rps
          ? sizes.bootstrapGroupSize(family) + rps.length * sizes.bootstrapRpSize(family)
          : sizes.groupSetHeaderSize(family) +
            (joins.length + prunes.length) * sizes.encodedSourceSize(family),
      );
      return total(
        (message.bsr ? sizes.bootstrapHeaderSize : sizes.joinPruneHeaderSize)(family),
        sets,
      );
    };
    holds(fc.oneof(pim['join-prune'], pim.bootstrap, pim['candidate-rp']), (message) =>
      expect(pimDatagram(message, family).payload).toHaveLength(expected(message)),
    );
    holds(
      membershipMessages(family).filter((message) => message.version === 3),
      (message: any) => {
        const { REPORT_HEADER_SIZE, queryHeaderSize, recordHeaderSize } = membershipSizes;
        const sources = (part: any) => part.sources.length * (family === 4 ? 4 : 16);
        const size = message.records
          ? total(
              REPORT_HEADER_SIZE,
              message.records.map((r: any) => recordHeaderSize(family) + sources(r)),
            )
          : queryHeaderSize(family) + sources(message);
        expect(membershipDatagram(message, source).payload).toHaveLength(size);
      },
    );
  });

  test('fragments fit the MTU and join into the packet they came from', () =>
    holds(
      fc.tuple(
        fc.integer({ min: 1500, max: 4000 }),
        fc.integer({ min: 68, max: 1500 }),
        fc.boolean(),
      ),
      ([length, mtu, routerAlert]) => {
        const payload = Uint8Array.from({ length }, (_, i) => i % 251);
        const datagram = {
          source,
          destination: source,
          protocol: 17,
          ttl: 5,
          routerAlert,
          payload,
        };
        const whole = encodeIp(datagram, { id: 77 });
        const parts = fragmentIp(whole, mtu, 77).map(decodeIp);
        expect(Math.max(...parts.map((part) => part.bytes.length))).toBeLessThanOrEqual(mtu);
        expect(parts.every((part) => part.routerAlert === routerAlert)).toBe(true);
        const joined = joinFragments(
          parts[0]!,
          parts.map((part) => part.payload),
        );
        expect(hex(joined.bytes)).toBe(hex(whole));
      },
    ));

  describe('a mutated frame throws nothing but WireError', () => {
    const datagrams: Datagram[] = fc.sample(
      fc.oneof(
        ...Object.values(pim).map((messages) => messages.map((m) => pimDatagram(m, family))),
        membershipMessages(family).map((message) => membershipDatagram(message, source)),
        icmpMessages(family).map((message) => icmpDatagram(message, source, source)),
        bfdPackets.map((packet) => bfdDatagram(packet, family)),
      ),
      { seed: 1, numRuns: 300 },
    );
    const byte = fc.oneof(fc.nat(255), fc.constantFrom(0, 1, 2, 44, 60, 255));
    const mutations = fc.record({
      index: fc.nat(datagrams.length - 1),
      edits: fc.array(fc.tuple(fc.nat(999), byte), { maxLength: 4 }),
      cut: fc.option(fc.nat(999), { freq: 2 }),
    });
    const mutate = (original: Uint8Array, edits: number[][], cut: number | null) => {
      const copy = original.slice(0, cut === null ? undefined : cut % original.length);
      for (const [at, value] of edits) copy[at! % copy.length] = value!;
      return copy;
    };

    function decodeEveryWay(frame: Uint8Array, reasons: Set<unknown>) {
      const captured = { time: 0, linkType: 1, originalLength: frame.length, bytes: frame };
      const line = new Describer().next(captured);
      if (line) formatDescription(JSON.parse(JSON.stringify(line)));
      const attempt = (action: () => unknown) => reasons.add(reasonOf(action));
      attempt(() => {
        const { payload } = decodeFrame(frame);
        reasonOf(() => decodeArp(payload));
        const packet = decodeIp(payload);
        for (const decode of [decodePim, decodeMembership, decodeIcmp, decodeUdp]) {
          attempt(() => decode(packet));
        }
        reasonOf(() => decodeBfd(packet.payload.subarray(8)));
      });
    }

    test('anywhere in the frame', () => {
      const reasons = new Set();
      holds(
        mutations,
        ({ index, edits, cut }) => {
          const frame = mutate(frameOf(datagrams[index]!), edits, cut);
          if (frame[14]! >> 4 === 4 && index % 2) sealIpv4(frame.subarray(14));
          decodeEveryWay(frame, reasons);
        },
        MUTATIONS,
      );
      expect([...reasons]).toEqual(expect.arrayContaining(['truncated', 'bad-version']));
    });

    test('behind a good checksum', () => {
      const reasons = new Set();
      holds(
        mutations,
        ({ index, edits, cut }) => {
          const datagram = datagrams[index]!;
          const payload = mutate(datagram.payload, edits, cut);
          if (datagram.protocol !== 17) seal(payload.fill(0, 2, 4), datagram, datagram.protocol);
          decodeEveryWay(frameOf({ ...datagram, payload }), reasons);
        },
        MUTATIONS,
      );
      const deep = ['bad-family', 'bad-encoding', 'bad-group', 'bad-mask', 'bad-option'];
      expect([...reasons]).toEqual(expect.arrayContaining(deep));
    });
  });
});
