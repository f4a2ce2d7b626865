import { FAMILY_CASES, chain, newLab, pimIn, row, runLab, watch } from '../support/lab';

const flow = (group: string, send = {}, join = {}) => [
  { at: '3s', join: group, host: 'tv', ...join },
  { at: '6s', send: group, host: 'camera', pps: 20, for: '10s', ...send },
];
const channel = (group: string, send = {}) => flow(group, send, { source: 'camera' });

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  test('the first ping crosses three routers, and each loopback answers', async () => {
    const lab = newLab(chain());
    await lab.runUntil('3s');
    const pings = ['tv', 'r1', 'r2', 'r3'].map((name) =>
      lab.host('camera').ping(lab.address(name, family)),
    );
    await lab.runFor('900ms');
    expect(await Promise.all(pings)).toEqual([true, true, true, true]);
  });

  test('a reload that does not touch a flow costs it nothing', async () => {
    const set = { 'spt-switchover': 'never', interfaces: { 'r2-r3': { 'hello-interval': '5s' } } };
    const report = await runLab({
      ...chain(),
      events: [...channel(ssm), { at: '9s', configure: 'r2', set }],
    });
    expect(row(report, 'tv')).toMatchObject({ received: 200, duplicates: 0 });
  });
});

describe('full-size packets', () => {
  const rp = {
    'all-routers': {
      rp: [{ address: 'r2', groups: ['239.0.0.0/8'] }],
      'rp-spt-switchover': 'never',
      'spt-switchover': 'never',
    },
  };

  test.each([false, true])("all cross the Register tunnel (Don't Fragment: %s)", async (df) => {
    const report = await runLab({
      ...chain(),
      ...rp,
      events: flow('239.1.1.1', { size: 1472, 'dont-fragment': df, for: '2s' }),
    });
    expect(row(report, 'tv')).toMatchObject({ received: 40, firstSeq: 0, duplicates: 0 });
  });

  test('are fragmented for a narrower link', async () => {
    const file = chain();
    file.links['r2-r3'] = { members: ['r2', 'r3'], mtu: 1300 };
    const report = await runLab({
      ...file,
      events: channel('232.1.1.1', { size: 1472, for: '2s' }),
    });
    expect(row(report, 'tv')).toMatchObject({ received: 40 });
  });
});

describe('a planned stop', () => {
  async function stopped(how: object) {
    const lab = newLab({
      ...chain(),
      events: [...channel('232.1.1.1'), { at: '11s', 'stop-controller': 'r2', ...how }],
    });
    const seen = watch(lab, 'r1-r2', pimIn);
    const report = await lab.run();
    return {
      received: row(report, 'tv')!.received,
      last: seen.filter((m) => m.from === 'r2' && m.timeMs >= 11_000).map((m) => m.message),
    };
  }

  test('with a goodbye tells the neighbours and ends forwarding', async () => {
    const { received, last } = await stopped({ goodbye: true });
    expect(last).toContainEqual(expect.objectContaining({ type: 'hello', holdtime: 0 }));
    expect(received).toBeGreaterThanOrEqual(100);
    expect(received).toBeLessThanOrEqual(101);
  });

  test('without one says only that the controller is leaving, and loses nothing', async () => {
    const { received, last } = await stopped({ planned: true });
    const options = expect.arrayContaining([expect.objectContaining({ type: 65117 })]);
    const leaving = expect.objectContaining({ type: 'hello', holdtime: 105, options });
    expect([received, last.length > 0]).toEqual([200, true]);
    expect(last).toEqual(last.map(() => leaving));
  });
});
