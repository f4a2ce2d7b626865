import { unspecified } from '../../src/core/address';
import type { Lab } from '../../src/lab';
import { Reception } from '../../src/lab/host/reception';
import { addLosses } from '../../src/lab/losses';
import { IP_ETHER_TYPE, decodeFrame, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { membershipDatagram } from '../../src/wire/membership/codec';
import type { Query } from '../../src/wire/membership/messages';
import { decodeUdp } from '../../src/wire/udp';
import { FAMILY_CASES, carried, membershipIn, newLab, row, watch } from '../support/lab';

/** Hosts alone on one link, so that the test plays the querier. */
async function lan(settings: object = {}, link: object = {}) {
  const lab = newLab({
    routers: [],
    hosts: { a: settings, b: settings, camera: {} },
    links: { lan: { members: ['a', 'b', 'camera'], ...link } },
  });
  await lab.start();
  const seen = watch(lab, 'lan', membershipIn);
  /** What the hosts say in the next `time`. */
  const said = async (time: string) => {
    await lab.runFor(time);
    return seen.splice(0).flatMap(({ message }) => (message.type === 'query' ? [] : [message]));
  };
  return { lab, said };
}

describe.each(FAMILY_CASES)('an IPv$family host', ({ family, asm: group }) => {
  const [S1, S2] = family === 4 ? ['192.0.2.1', '192.0.2.2'] : ['2001:db8::1', '2001:db8::2'];
  const older = { 'igmp-version': 2, 'mld-version': 1 };
  const report = (...records: [string, string[]][]) => ({
    type: 'report',
    version: 3,
    records: records.map(([type, sources]) => ({ type, group, sources })),
  });
  const olderReport = { type: 'report', version: 2, group };

  function query(lab: Lab, fields: Partial<Query> = {}) {
    const message: Query = {
      ...{ type: 'query', version: 3, group: unspecified(family), maxResponseMs: 1000 },
      ...{ suppress: false, robustness: 2, queryIntervalMs: 125_000, sources: [], ...fields },
    } as Query;
    const datagram = membershipDatagram(message, family === 4 ? '198.19.1.99' : 'fe80::99');
    const destination = multicastMac(datagram.destination);
    const frame = { destination, source: '02:00:00:00:00:99', etherType: IP_ETHER_TYPE[family] };
    lab.link('lan').inject(encodeFrame({ ...frame, payload: encodeIp(datagram) }));
  }

  test('reports each change at once, and once more within a second', async () => {
    const { lab, said } = await lan();
    const step = async (event: object, ...records: [string, string[]][]) => {
      lab.apply({ host: 'a', ...event } as never);
      expect(await said('0s')).toEqual([report(...records)]);
      expect(await said('1s')).toEqual([report(...records)]);
      expect(await said('10s')).toEqual([]);
    };
    await step({ join: group, source: [S1, S2] }, ['allow', [S1, S2]]);
    await step({ leave: group, source: S2 }, ['block', [S2]]);
    await step({ join: group, exclude: [S1, S2] }, ['to-exclude', [S2]]);
    await step({ join: group }, ['allow', [S2]]);
    await step({ leave: group }, ['to-include', []]);
  });

  test('merges a change with the retransmission of the one before', async () => {
    const { lab, said } = await lan();
    lab.apply({ join: group, host: 'a', source: S1 });
    await said('0s');
    lab.apply({ join: group, host: 'a', source: S2 });
    expect(await said('5s')).toEqual([report(['allow', [S1, S2]]), report(['allow', [S2]])]);
  });

  test('answers general, group and source queries', async () => {
    const { lab, said } = await lan();
    lab.apply({ join: group, host: 'a', exclude: S1 });
    await said('2s');
    for (const [fields, answer] of [
      [{}, [report(['is-exclude', [S1]])]],
      [{ group }, [report(['is-exclude', [S1]])]],
      [{ group, sources: [S1, S2] }, [report(['is-include', [S2]])]],
      [{ group, sources: [S1] }, []],
    ] as const) {
      query(lab, fields);
      expect(await said('0s')).toEqual([]);
      expect(await said('1s')).toEqual(answer);
    }
  });

  test('packs its records to the MTU', async () => {
    const { lab, said } = await lan();
    lab.apply({ join: group, host: 'a', source: S1, count: 1000 });
    const sizes = (await said('30ms')).map((message: any) => message.records.length);
    const each = family === 4 ? 122 : 40;
    expect(sizes.slice(0, 8)).toEqual(Array(8).fill(each));
    expect(sizes.reduce((a, b) => a + b)).toBe(1000);
  });

  test('falls back to an older querier, until that has been gone for long enough', async () => {
    const { lab, said } = await lan();
    lab.apply({ join: group, host: 'a', source: S1 });
    await said('2s');
    query(lab, { version: 2 });
    expect(await said('1s')).toEqual([olderReport]);
    lab.apply({ leave: group, host: 'a' });
    expect(await said('251s')).toEqual([{ type: 'leave', version: 2, group }]);
    lab.apply({ join: group, host: 'a' });
    expect(await said('0s')).toEqual([report(['to-exclude', []])]);
  });

  test('of an older version keeps quiet when another has reported', async () => {
    const { lab, said } = await lan(older);
    for (const host of ['a', 'b']) lab.apply({ join: group, host });
    await said('11s');
    query(lab);
    expect(await said('2s')).toEqual([olderReport]);
    for (const host of ['a', 'b']) lab.apply({ leave: group, host });
    expect(await said('2s')).toEqual([{ type: 'leave', version: 2, group }]);
  });

  test('fragments and reassembles, and counts a packet once', async () => {
    const { lab } = await lan();
    lab.apply({ join: group, host: 'a' });
    lab.apply({ send: group, host: 'camera', pps: 10, for: '1s', size: 4000 });
    let frames = 0;
    lab.link('lan').tap(({ flow }) => (frames += flow ? 1 : 0));
    await lab.runFor('2s');
    expect(row(lab.report(), 'a')).toMatchObject({ sent: 10, received: 10, maxGapMs: 100 });
    expect([frames, carried(lab.report(), 'lan')]).toEqual([30, 10]);
  });

  test('answers a ping', async () => {
    const { lab } = await lan();
    const nobody = lab.address('b', family).replace(/2$/, '77');
    const replies = [lab.host('a').ping(lab.address('b', family)), lab.host('a').ping(nobody)];
    await lab.runFor('3s');
    expect(await Promise.all(replies)).toEqual([true, false]);
  });
});

test('an IGMPv1 host leaves in silence', async () => {
  const { lab, said } = await lan({ 'igmp-version': 1 });
  lab.apply({ join: '239.1.1.1', host: 'a' });
  expect(await said('10s')).toEqual(
    Array(2).fill({ type: 'report', version: 1, group: '239.1.1.1' }),
  );
  lab.apply({ leave: '239.1.1.1', host: 'a' });
  expect(await said('10s')).toEqual([]);
});

test('a sender spreads its groups evenly, and sets RTP fields and the TTL as asked', async () => {
  const { lab } = await lan();
  const packets = watch(lab, 'lan', ({ bytes }) => {
    const packet = decodeIp(decodeFrame(bytes).payload);
    const rtp = Buffer.from(decodeUdp(packet).payload);
    return [packet.destination, packet.ttl, rtp.length, rtp.readUInt16BE(2), rtp.readUInt32BE(8)];
  });
  const send = { send: '232.0.0.255', host: 'camera', pps: 10, count: 2, size: 100, ttl: 3 };
  lab.apply({ ...send, for: '200ms', rtp: { 'first-sequence': 65535, ssrc: 7 } });
  lab.apply({ ...send, at: '1s', for: '100ms', count: 1, rtp: true });
  await lab.runUntil('2s');
  expect(packets.map(({ timeMs, message }) => [timeMs, ...message])).toEqual([
    [0, '232.0.0.255', 3, 100, 65535, 7],
    [50, '232.0.1.0', 3, 100, 65535, 7],
    [100, '232.0.0.255', 3, 100, 0, 7],
    [150, '232.0.1.0', 3, 100, 0, 7],
    [1000, '232.0.0.255', 3, 100, 1, 7],
  ]);
});

test('a reception tells loss from reordering, duplicates and pauses', () => {
  const reception = new Reception(100, 0);
  const arrivals = [
    [100, 0],
    [102, 30],
    [101, 31],
    [101, 32],
    [103, 500],
    [106, 520],
    [40, 521],
  ];
  for (const [seq, timeMs] of arrivals) reception.add(seq, timeMs);
  expect(reception).toMatchObject({ received: 6, duplicates: 1, firstSeq: 40, lastSeq: 106 });
  const losses = { lost: 0, lostAtJoin: 0, outageMs: 0, unendedMs: 0 };
  const sent = [{ first: 40, at: 0, intervalMs: 0.1, count: 67 }];
  addLosses(losses, sent, { from: 0, until: 600 }, reception);
  expect([losses.lost, reception.maxGapMs, losses.outageMs]).toEqual([61, 469, 20]);
  expect(reception.add(40, 600)).toBe(true);
});
