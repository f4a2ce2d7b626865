import { formatReport } from '../../src/lab';
import { carried, newLab, row } from '../support/lab';

const G = '239.1.1.1';
const join = { at: '0s', join: G, host: 'tv' };
const send = { at: '1s', send: G, host: 'camera', pps: 1000, for: '1s' };

/** No router is needed to test links and counting. */
const lan = (events: object[], { link = {}, ...rest }: Record<string, any> = {}) => ({
  routers: [],
  hosts: ['camera', 'tv', 'other'],
  links: { lan: { members: ['camera', 'tv', 'other'], subnet: '198.18.1.0/24', ...link } },
  events,
  ...rest,
});

describe('a link', () => {
  test.each(['cut', 'down'])('carries and counts nothing while %s', async (how) => {
    const events = [join, send, { at: '1.2s', [how]: 'lan' }, { at: '1.25s', restore: 'lan' }];
    const report = await newLab(lan(events, { link: { delay: '2.5ms' } })).run();
    // Packets 198 and 199 were still on their way at the cut.
    expect(report).toEqual({
      ok: true,
      failures: [],
      errors: [],
      receivers: [
        {
          ...{ host: 'tv', source: '198.18.1.1', group: G, sent: 1000, received: 948 },
          ...{ duplicates: 0, lost: 52, lostAtJoin: 0, firstSeq: 0, lastSeq: 999 },
          ...{ firstMs: 1002.5, lastMs: 2001.5, maxGapMs: 53, outageMs: 53 },
        },
      ],
      links: { lan: { data: [{ source: '198.18.1.1', group: G, from: 'camera', packets: 948 }] } },
    });
  });

  test('loses its share of frames, the same ones for the same seed', async () => {
    const run = (seed: number) =>
      newLab(lan([join, send], { link: { loss: '10%' } }), { seed }).run();
    const [first, again, other] = [await run(1), await run(1), await run(2)];
    expect(row(first, 'tv').received).toBeGreaterThan(860);
    expect(row(first, 'tv').received).toBeLessThan(940);
    expect(again).toEqual(first);
    expect(other).not.toEqual(first);
  });

  test('can be tapped, filtered and given frames, up to its MTU', async () => {
    const lab = newLab(lan([join, send]));
    const link = lab.link('lan');
    const frames: Uint8Array[] = [];
    link.tap(({ bytes, flow }) => flow && frames.push(bytes));
    link.dropIf(({ timeMs }) => timeMs === 1500);
    const duplicates: number[] = [];
    lab.onArrival(({ seq, duplicate }) => duplicate && duplicates.push(seq));
    await lab.runUntil('3s');
    link.inject(frames[7], 'other');
    link.inject(Buffer.concat([frames[8]], 1515), 'other');
    link.inject(
      frames[9].map((byte, i) => (i === 60 ? 1 : byte)),
      'other',
    );
    const report = await lab.run();
    expect(row(report, 'tv')).toMatchObject({ lost: 1, duplicates: 1 });
    expect(duplicates).toEqual([7]);
    expect(carried(report, 'lan', { from: 'other' })).toBe(2);
    expect(lab.host('tv').drops).toEqual({ 'frame/bad-checksum': 1 });
  });
});

test('there is a row for what a host got while joined, and for what it never got', async () => {
  const events = [
    { ...join, at: '1.5s' },
    { ...join, host: 'other', source: '192.0.2.1' },
    { ...join, host: 'other', join: '239.9.9.9' },
    send,
    { at: '1.6s', leave: G, host: 'tv' },
    { ...send, at: '3s' },
  ];
  const { receivers } = await newLab(lan(events)).run();
  expect(receivers.map((r) => [r.host, r.source, r.group, r.sent, r.received, r.firstSeq])).toEqual(
    [
      ['tv', '198.18.1.1', G, 2000, 100, 500],
      ['other', '192.0.2.1', G, 0, 0, null],
      ['other', '*', '239.9.9.9', 0, 0, null],
    ],
  );
});

describe('expect', () => {
  const events = [join, send, { at: '1.2s', cut: 'lan' }, { at: '1.21s', restore: 'lan' }];
  test.each([
    [{ lost: 10, duplicates: 0, 'max-gap': '11ms', received: 990, source: 'camera' }, []],
    [{ lost: 9 }, ['lost 10 packets, expected at most 9']],
    [{ 'max-gap': '10ms' }, ['had a gap of 11ms, expected at most 10ms']],
    [{ received: 0 }, ['received 990 packets, expected 0']],
    [{ source: 'other', lost: 0 }, ['received nothing']],
    [{ source: 'other', received: 0 }, []],
    [{ host: 'other' }, ['received nothing, as it never joined']],
    [{ host: 'other', received: 0 }, []],
    [{ count: 2 }, ['received nothing, as it never joined']],
  ])('%j', async (bounds, messages) => {
    const report = await newLab(
      lan(events, { expect: [{ host: 'tv', group: G, ...bounds }] }),
    ).run();
    expect(report.failures.map(({ message }) => message)).toEqual(messages);
    expect(report.ok).toBe(messages.length === 0);
  });
});

test('the table adds up many groups, and names what failed', async () => {
  const many = { count: 50 };
  const events = [
    { ...join, count: 52 },
    { ...send, ...many, pps: 10 },
  ];
  const expectations = [{ host: 'tv', group: G, count: 51 }];
  const lab = newLab(lan(events, { title: 'Fifty', expect: expectations }));
  expect(formatReport(await lab.run(), lab.plan).split('\n')).toEqual([
    'Fifty',
    '',
    '0 routers, 3 hosts, 1 link, 7 s',
    '',
    'Host  Source  Group                  Sent  Received  Lost  Duplicates  Max gap  Outage',
    'tv    camera  239.1.1.1 and 49 more   500       500     0           0  100 ms   none',
    'tv    *       239.1.1.51 and 1 more     0         0     0           0  -        no traffic',
    '',
    '1 of 1 expectation failed:',
    '  tv (*, 239.1.1.51): received nothing',
  ]);
});

test('a wrong call is refused, and the lab goes on', async () => {
  const lab = newLab(lan([join, send]));
  await lab.runUntil('1.5s');
  expect(() => lab.apply({ cut: 'lam' })).toThrow('did you mean "lan"');
  expect(() => lab.apply({ at: '1s', cut: 'lan' })).toThrow('has passed');
  expect(() => lab.host('camra')).toThrow('did you mean "camera"');
  await expect(lab.runUntil('10')).rejects.toThrow('a duration such as 10s');
  expect(row(await lab.run(), 'tv').received).toBe(1000);
  await lab.close();
  await expect(lab.runFor('1s')).rejects.toThrow('the lab is closed');
});
