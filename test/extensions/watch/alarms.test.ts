import { metricsOf } from '../../../src/api/metrics';
import { MOST_FLOWS } from '../../../src/extensions/watch/watcher';
import { FAMILY_CASES, chain, newLab } from '../../support/lab';
import { during } from '../../support/show';
import { RED_FIRST, planes } from '../mofrr/support';
import { legs, line, losing, shown, watching } from './support';

const SSM = '232.1.1.1';

describe.each(FAMILY_CASES)('IPv$family', ({ ssm, asm }) => {
  test('each alarm is raised within two seconds, and cleared', async () => {
    const { lab, send, within } = await watching(line(2, { rtp: true, 'min-rate': '80pps' }), ssm);
    send('3s');
    expect(await within('3s')).toEqual([]);
    expect(await within('2s')).toEqual(['silent-alarm']);
    send('3s');
    expect(await within('1s')).toEqual(['silent-cleared']);
    expect(await within('2s')).toEqual([]);
    send('2s', { pps: 70 });
    expect(await within('2s')).toEqual(['slow-alarm']);
    send('20s');
    expect(await within('2s')).toEqual(['slow-cleared']);
    losing(lab, 'r1-r2', (n) => n === 0);
    expect(await within('2s')).toEqual(['losing-alarm']);
    expect(await within('5s')).toEqual(['losing-cleared']);
  });

  test('a group whose source has moved to its own tree is not silent', async () => {
    const file = line(3, {}, { rp: [{ address: 'r1' }] });
    const { send, within } = await watching(file, asm, { source: undefined });
    expect(await within('2s')).toEqual(['silent-alarm']);
    send('10s');
    expect(await within('9s')).toEqual(['silent-cleared']);
  });
});

test('an alarm is a warning, a metric and a note of why, until the flow is not wanted', async () => {
  const warnings: string[] = [];
  const log = { warn: (text: string) => warnings.push(text), error() {}, info() {}, debug() {} };
  const { lab, within } = await watching(line(2, { groups: `${SSM}/32` }), SSM, {}, { log });
  lab.apply({ join: '232.1.1.2', host: 'tv', source: 'camera' });
  expect(await within('2s')).toEqual(['silent-alarm']);
  const router = lab.router('r2').controller!;
  const source = lab.address('camera');
  const text = `(${source},${SSM}) is silent: nothing is accepted from r1-r2`;
  expect(warnings).toContain(text);
  expect(router.extensions.explain({ source, group: SSM })).toEqual([text]);
  const metrics = await during(lab, metricsOf(router));
  expect(metrics).toContain(`watch_flow_alarm{source="${source}",group="${SSM}",alarm="silent"} 1`);
  expect(metrics).not.toContain('232.1.1.2');
  lab.apply({ leave: SSM, host: 'tv' });
  expect(await within('5s')).toEqual(['silent-cleared']);
  expect(await during(lab, metricsOf(router))).not.toContain(SSM);
});

test('a flow with no route is silent', async () => {
  const { within } = await watching(line(2), SSM, { source: '203.0.113.9' });
  expect(await within('2s')).toEqual(['silent-alarm']);
});

test('a rate in bits, and a flow that is meant to be slow', async () => {
  const bits = await watching(line(2, { 'min-rate': '1Mbps' }), SSM);
  bits.send('4s', { size: 1316 });
  expect(await bits.within('4s')).toEqual([]);
  bits.send('4s', { size: 1000 });
  expect(await bits.within('2s')).toEqual(['slow-alarm']);

  const { send, within } = await watching(line(2, { 'min-rate': '0.2pps' }), SSM);
  send('60s', { pps: 0.4 });
  expect(await within('60s')).toEqual([]);
});

test.each(['link', 'route', 'silence', 'rtp'])('each leg of MoFRR by %s', async (detect) => {
  const file = planes({ detect }, { links: RED_FIRST, edge: { watch: [{ rtp: true }] } });
  const { lab, send, within } = await watching(file, SSM);
  const truth = losing(lab, 'blue-fibre', (n) => n > 10 && n < 110 && n % 5 === 0);
  send('60s');
  expect(await within('8s')).toEqual(['losing-alarm', 'losing-cleared']);
  const [row] = await shown(lab, 'edge');
  expect(row).toMatchObject({ pps: 100, primaryPps: 100, secondaryPps: 100 });
  expect(row.loss).toEqual([
    { interface: 'red-edge', lost: 0 },
    { interface: 'blue-edge', lost: truth.lost },
  ]);
  lab.apply({ cut: 'blue-fibre' });
  expect(await within('2s')).toEqual(['unprotected-alarm']);
  lab.apply({ restore: 'blue-fibre' });
  expect(await within('2s')).toEqual(['unprotected-cleared', 'losing-alarm']);
  await within('6s');
  const { lost } = legs(lab, 'edge')[1];
  // The cut lasted 200 packets, give or take one that was on its way.
  expect(Math.abs(lost - truth.lost - 200)).toBeLessThanOrEqual(1);
  // The old secondary keeps its count as the primary, and the move itself is no loss.
  lab.apply({ down: 'red-edge' });
  expect(await within('2s')).toEqual(['unprotected-alarm']);
  expect(legs(lab, 'edge')).toMatchObject([{ interface: 'blue-edge', role: 'primary', lost }]);
});

test('flows beyond the limit wait, and many alarms are one event', async () => {
  const { lab, within } = await watching(line(2), SSM, { count: MOST_FLOWS + 4 });
  const metric = (name: string) =>
    lab
      .router('r2')
      .controller!.extensions.metrics()
      .find((each) => each.extension === 'watch' && each.name === name)!.value;
  expect((await within('2s')).length).toBeLessThan(3);
  expect(['flows', 'flows_waiting', 'alarms'].map(metric)).toEqual([MOST_FLOWS, 4, MOST_FLOWS]);
  lab.apply({ leave: SSM, host: 'tv', count: 10 });
  await lab.runFor('4s');
  expect(['flows', 'flows_waiting', 'slots_free'].map(metric)).toEqual([MOST_FLOWS - 6, 0, 6]);
});

test('show flows measures a flow that is not watched', async () => {
  const { lab, send } = await watching({ ...chain(2), duration: '5m' }, SSM);
  send('20s', { size: 100 });
  await lab.runFor('5s');
  const [row] = await shown(lab, 'r2');
  expect(row).toMatchObject({ incoming: 'r1-r2', pps: 100, bps: 800 * 142, lastPacketMs: 0 });
  expect(row).toMatchObject({ watched: false, loss: [], primaryPackets: null });
  expect(row.uptimeMs / 1000).toBeCloseTo(6.3, 0);
  await lab.runFor('73s');
  const [{ pps, lastPacketMs }] = await shown(lab, 'r2');
  expect(pps).toBe(0);
  expect(lastPacketMs).toBeGreaterThanOrEqual(60_000);
  expect(lastPacketMs).toBeLessThan(71_000);
});

test.each([
  [[{ 'min-rate': 5 }], 'expected a rate above 0, such as 500pps'],
  [[{ 'min-rate': '0pps' }], 'expected a rate above 0'],
  [[{ groups: [] }], 'is empty, so nothing would be watched'],
  [[{ groups: '232.0.0.0/8', sources: '2001:db8::/32' }], "no address of the groups' family"],
  [[{ groups: '232.0.0.0/8' }, { groups: '232.1.0.0/16' }], 'entry 1 takes all of its flows'],
])('%j is refused', (watch, message) => {
  expect(() => newLab({ ...chain(1), 'all-routers': { watch } })).toThrow(message);
});
