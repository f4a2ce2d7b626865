import { formatPrefix, hostPrefix } from '../../src/core/prefix';
import { MODES, configure, forwardersAt, rows, sharedLan } from '../extensions/drlb/lan';
import { joined } from '../extensions/mofrr/support';
import { pimIn } from '../support/lab';
import { ANY, expectOutage } from './support';

const LAN = { drlb: true, bfd: { interval: '200ms' } };
const count = 6;

describe.each(MODES.filter(({ name }) => name.endsWith('SSM')))('$name', ({ family, group }) => {
  async function balanced() {
    const file = sharedLan({ a: LAN, b: LAN, dr: LAN }, { family });
    const run = await joined(file, group, { count });
    await run.lab.runFor('2s');
    const forwarders = () => forwardersAt(run.lab, run.lab.now, 400);
    const unable = () => rows(run.lab, 'b', 'drlb').find((row) => row.unable.length)?.unable ?? [];
    return { ...run, forwarders, unable };
  }

  describe.each([true, false])('a stopped controller (planned: %s)', (planned) => {
    const stop = { 'stop-controller': 'a', planned };

    test('keeps its flows, and gets none of a router that fails', async () => {
      const { lab, send, play, forwarders, unable } = await balanced();
      send('4s', { pps: 5, count });
      await play('1s', stop);
      expect(await forwarders()).toEqual(['a', 'b', 'dr']);
      expect(unable()).toEqual([expect.stringMatching(/has no controller$/)]);
      await play('3s', { 'power-off': 'dr' });
      for (const row of lab.report().receivers) expectOutage(row, 800);
    });

    test('gets no flow that is joined later', async () => {
      const { lab, send, play } = await balanced();
      await play('1s', stop, { join: group, host: 'tv', source: 'camera', count: 2 * count });
      send('400ms', { pps: 5, count: 2 * count });
      await lab.runFor('1s');
      const whole = { received: 2, duplicates: 0 };
      expect(lab.report().receivers).toMatchObject(Array(2 * count).fill(whole));
    });
  });

  test('a router with no way to the source gives up its flows, and later has them back', async () => {
    const { lab, send, play, forwarders, unable } = await balanced();
    const source = lab.address('camera', family);
    const routes = [{ prefix: formatPrefix(hostPrefix(source)), discard: true }];
    send('7s', { pps: 5, count });
    expect(await forwarders()).toEqual(['a', 'b', 'dr']);
    await play('1s', { configure: 'a', set: { routes } });
    expect(await forwarders()).toEqual(['b', 'dr']);
    expect(unable()).toEqual([expect.stringContaining(`cannot reach ${source}`)]);
    await play('4s', { configure: 'a', set: { routes: [] } });
    expect(await forwarders()).toEqual(['a', 'b', 'dr']);
    expect(unable()).toEqual([]);
    await lab.runFor('1s');
    for (const { outageMs } of lab.report().receivers) expect(outageMs).toBeLessThanOrEqual(400);
  });
});

test.each(MODES.filter(({ name }) => /4 SSM|6 shared tree/.test(name)))(
  '$name: a new GDR asserts only once its own packets arrive',
  async ({ family, group, from, all }) => {
    const file = sharedLan({ a: {}, dr: { drlb: true } }, { family, all });
    const { lab, send } = await joined(file, group, { ...ANY, ...from, count: 2 });
    const starved = ['head-a', 'rp-a'].map((link) => lab.link(link).dropIf(({ flow }) => !!flow));
    // The hand-over then depends on an Assert that the new GDR starts.
    lab.link('lan').dropIf((frame) => frame.from === 'dr' && pimIn(frame)?.type === 'assert');
    send('20s', { pps: 2, count: 2 });
    await lab.runFor('1s');
    configure(lab, 'a', { drlb: true });
    expect(await forwardersAt(lab, lab.now + 8000, 1000)).toEqual(['dr']);
    for (const feed of starved) feed();
    expect(await forwardersAt(lab, lab.now + 2200, 1000)).toEqual(['a', 'dr']);
    expect(lab.report().receivers).toMatchObject([{ lost: 0 }, { lost: 0 }]);
  },
);

test('a rebooted GDR takes its flows back while a switch with no controller still feeds it', async () => {
  const [{ group }] = MODES;
  const run = await joined(sharedLan({ a: LAN, dr: LAN }, { family: 4 }), group, { count });
  const { lab, send, play } = run;
  send('22s', { pps: 2, count });
  await play('2s');
  await play('1s', { 'stop-controller': 'head' }, { drain: 'dr' });
  await play('1s', { 'power-off': 'dr' });
  await play('13s', { 'power-on': 'dr' });
  await play('3s', { undrain: 'dr' });
  expect(await forwardersAt(lab, lab.now, 1000)).toEqual(['a', 'dr']);
});
