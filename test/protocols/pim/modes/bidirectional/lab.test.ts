import type { Lab } from '../../../../../src/lab';
import type { P4RuntimeClient } from '../../../../../src/p4runtime';
import { FAMILY_CASES, carried, newLab, pimIn, runLab, watch } from '../../../../support/lab';
import { pcapOf, scratchFiles, tshark } from '../../../../wire/support';
import { trafficBetween, twoUpstreams } from './network';

const HOSTS = ['far', 'mid', 'near'];
const write = scratchFiles();

describe.each(FAMILY_CASES)('IPv$family', ({ family, asm: group }) => {
  /** Every host joins at 8s, and sends 20 packets a second from 10s. */
  const conference = (seconds: number, ...more: object[]) => ({
    ...twoUpstreams(),
    events: [
      ...HOSTS.map((host) => ({ at: '8s', join: group, host })),
      ...HOSTS.map((host) => ({ at: '10s', send: group, host, pps: 20, for: `${seconds}s` })),
      ...more,
    ],
  });
  const rowsOf = (lab: Lab) => {
    const rows = lab.report().receivers.filter((r) => r.source !== lab.address(r.host, family));
    expect(rows).toHaveLength(6);
    return rows;
  };
  const dfs = (lab: Lab) =>
    ['a', 'b', 'leaf'].filter((name) =>
      [...(lab.router(name).controller?.pim?.bidir.elections() ?? [])].some(
        ({ link, amDf }) => amDf && link.name === 'lan' && link.family === family,
      ),
    );
  async function expectRecovery(lab: Lab, df: string, outageMs: number) {
    await lab.run();
    expect(dfs(lab)).toEqual([df]);
    for (const { duplicates, maxGapMs, lastSeq, sent } of rowsOf(lab)) {
      expect([duplicates, lastSeq]).toEqual([0, sent - 1]);
      expect(maxGapMs).toBeLessThanOrEqual(outageMs);
    }
  }

  test('many to many, exactly once', async () => {
    const lab = newLab(conference(2));
    const report = await lab.run();
    for (const row of rowsOf(lab)) expect(row).toMatchObject({ received: 40, duplicates: 0 });
    expect([dfs(lab), carried(report, 'rp-b', { from: 'b' })]).toEqual([['a'], 0]);
  });

  test('the switch holds the same entries for 20 senders as for none', async () => {
    const senders = Array.from({ length: 20 }, (_, i) => `s${i}`);
    const file = twoUpstreams();
    file.hosts.push(...senders);
    file.links.bottom.members.push(...senders);
    const sends = senders.map((host) => ({ at: '10s', send: group, host, pps: 5, for: '1s' }));
    const lab = newLab({ ...file, events: [{ at: '8s', join: group, host: 'far' }, ...sends] });
    const entries = async (name: string) => {
      const client: P4RuntimeClient = lab.router(name).controller!.pipeline.client;
      const tables = ['source_groups', 'any_source_groups', 'group_ranges'];
      const reads = tables.map((table) => client.readTable(`${table}_v${family}`));
      await lab.runFor(10);
      return (await Promise.all(reads)).map((rows) => rows.length);
    };
    await lab.runUntil('9s');
    const before = [await entries('rp'), await entries('leaf')];
    const { receivers } = await lab.run();
    expect(receivers.map(({ received }) => received)).toEqual(Array(20).fill(5));
    expect([await entries('rp'), await entries('leaf')]).toEqual(before);
    // `leaf` is on a source-only branch, so it has no state for the group.
    expect(before.map((counts) => counts.slice(0, 2))).toEqual([
      [0, 1],
      [0, 0],
    ]);
    expect(lab.router('leaf').controller!.pim!.tib.size).toBe(0);
  });

  test('a range learnt by BSR', async () => {
    const file = conference(2);
    const bsr = { interval: '2s', 'min-interval': '500ms', timeout: '3s' };
    const candidate = { 'candidate-bsr': {}, 'candidate-rp': [{ bidir: true }] };
    const lab = newLab({
      ...file,
      'all-routers': { bsr },
      routers: { rp: { bsr: candidate }, a: {}, b: {}, leaf: {} },
      events: file.events.map((event) => ('send' in event ? { ...event, at: '40s' } : event)),
    });
    await lab.run();
    expect(lab.router('leaf').controller!.pim!.rp(group)).toMatchObject({ bidir: true });
    for (const row of rowsOf(lab)) expect(row).toMatchObject({ received: 40, duplicates: 0 });
  });

  test('a better router takes over by Backoff and Pass, which tshark reads', async () => {
    const lab = newLab({
      ...conference(16, { at: '0s', 'power-off': 'a' }, { at: '12s', 'power-on': 'a' }),
    });
    const seen = watch(lab, 'lan', (frame) => {
      const message = pimIn(frame);
      return message?.type === 'df-election' ? { ...message, bytes: frame.bytes } : undefined;
    });
    await expectRecovery(lab, 'a', 100);
    const messages = seen.map(({ message }) => message);
    expect(new Set(messages.map(({ subtype }) => subtype)).size).toBe(4);

    const file = write(`df${family}.pcap`, pcapOf(messages.map(({ bytes }) => bytes)));
    const fields = ['pim.df_elect.subtype', 'pim.cksum.status', 'pim.metric', '_ws.expert.message'];
    const read = tshark(file, fields);
    for (const [i, { subtype, metric }] of messages.entries()) {
      const code = ['offer', 'winner', 'backoff', 'pass'].indexOf(subtype) + 1;
      expect(read[i]['_ws.expert.message']).toBeUndefined();
      expect(fields.slice(0, 3).map((f) => Number(read[i][f][0]))).toEqual([code, 1, metric]);
    }
  });

  // Unicast routes take 1s to follow, and an election at most 400ms.
  test.each([
    ['loses its path', { down: 'rp-a' }],
    ['loses power', { 'power-off': 'a' }],
  ])('the DF %s', (_, event) =>
    expectRecovery(newLab(conference(8, { at: '12s', ...event })), 'b', 1600),
  );

  test('a LAN that heals from a short cut has one DF again within an Offer period', async () => {
    const file = twoUpstreams();
    const links = { ...file.links, spare: { members: ['rp', 'leaf'], cost: 50 } };
    const events = [
      { at: '12s', cut: 'lan' },
      { at: '14s', restore: 'lan' },
    ];
    const lab = newLab({ ...file, links, events, duration: '20s' });
    await lab.runUntil('13999ms');
    expect(dfs(lab)).toEqual(['a', 'leaf']);
    await lab.runUntil('14110ms');
    expect(dfs(lab).length).toBeLessThanOrEqual(1);
    await lab.run();
    expect(dfs(lab)).toEqual(['a']);
  });

  const restarted = family === 4 ? ['rp', 'a', 'b'] : ['a', 'leaf'];
  test.each(restarted)('a restart of the controller of %s loses nothing', (name) =>
    runLab({
      ...twoUpstreams(),
      events: [
        ...HOSTS.map((host) => ({ at: '8s', join: group, host })),
        ...HOSTS.map((host) => ({ at: '10s', send: group, host, pps: 4, for: '100s' })),
        { at: '12s', 'stop-controller': name },
        { at: '14s', 'start-controller': name },
      ],
      expect: [
        { host: 'far', group, source: 'near', received: 400, duplicates: 0 },
        { host: 'near', group, source: 'far', received: 400, duplicates: 0 },
        { host: 'far', group, source: 'mid', received: 400, duplicates: 0 },
      ],
    }),
  );

  test('a source-only branch sends as far as the RP, and no further', async () => {
    const events = [{ at: '10s', send: group, host: 'near', pps: 10, for: '1s' }];
    const lab = newLab({ ...twoUpstreams(), events });
    expect(await trafficBetween(lab, '9s', '12s')).toEqual({ bottom: 10, lan: 10, 'rp-a': 10 });
  });
});
