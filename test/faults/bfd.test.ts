import { sharedLan } from '../extensions/drlb/lan';
import { joined } from '../extensions/mofrr/support';
import { FAMILY_CASES, carried } from '../support/lab';
import { viewRows } from '../support/lab-messages';
import { expectOutage } from './support';

const [V4, V6] = FAMILY_CASES;
const STOPS = [
  { how: 'killed', stop: { 'stop-controller': 'dr' } },
  { how: 'stopped', stop: { 'stop-controller': 'dr', planned: true } },
];
/** Three intervals, the Join's round trip, and one packet. */
const FAILOVER_MS = 300 + 10 + 50;

async function watched(family: 4 | 6, group: string, mode: string) {
  const lan = { bfd: { mode, interval: '100ms' } };
  const run = await joined(sharedLan({ backup: lan, dr: lan }, { family }), group);
  await run.lab.runFor('2s');
  const session = () => viewRows(run.lab, 'backup', 'bfd').find(({ echo }) => echo);
  expect(session()).toMatchObject({ state: 'up', echo: 'up', headless: false });
  return { ...run, session };
}

describe.each([
  { ...V4, mode: 'multipoint' },
  { ...V6, mode: 'multipoint' },
  { ...V4, mode: 'single-hop' },
])('IPv$family, $mode', ({ family, ssm, mode }) => {
  test.each(STOPS)('a controller that is $how and replaced costs nothing', async ({ stop }) => {
    const { lab, send, play, got, session } = await watched(family, ssm, mode);
    send('6s', { pps: 10 });
    await play('2s', stop);
    expect(session()).toMatchObject({ echo: 'up', headless: true, failures: 0 });
    await play('4100ms', { 'start-controller': 'dr' });
    expect(session()).toMatchObject({ state: 'up', headless: false, failures: 0 });
    expect(got()).toMatchObject({ received: 60, duplicates: 0 });
    expect(carried(lab.report(), 'lan', { from: 'backup' })).toBe(0);
  });

  test.each(STOPS)('a switch that dies after its controller is $how is noticed', async (each) => {
    const { send, play, got, session } = await watched(family, ssm, mode);
    send('3s', { pps: 20 });
    await play('1520ms', each.stop, { 'power-off': 'dr' });
    expectOutage(got(), FAILOVER_MS);
    expect(session()).toMatchObject({
      failures: 1,
      cause: 'its switch no longer loops Echo packets back',
    });
  });
});

test('a session that flaps must stay down ever longer, until it has been steady', async () => {
  const { lab, play, session } = await watched(4, '232.1.1.1', 'multipoint');
  const neighbors = () =>
    [...lab.router('backup').controller!.pim.interfaces()].find(({ name }) => name === 'lan')!
      .neighbors.size;
  /** Whether a silence of this length removes the DR. */
  async function removes(silence: string) {
    await play(silence, { cut: 'lan', from: 'dr' });
    const removed = neighbors() === 0;
    await play('3s', { restore: 'lan' });
    expect(neighbors()).toBe(1);
    return [removed, session()!.dampedMs];
  }
  expect(await removes('500ms')).toEqual([true, undefined]);
  expect(await removes('500ms')).toEqual([true, 1000]);
  expect(await removes('500ms')).toEqual([false, 2000]);
  expect(await removes('2500ms')).toEqual([true, 4000]);
  await lab.runFor('1m');
  expect(await removes('500ms')).toEqual([true, undefined]);
});
