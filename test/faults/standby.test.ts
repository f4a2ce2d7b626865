import { MODES, configure, forwardersAt, sharedLan } from '../extensions/drlb/lan';
import { joined } from '../extensions/mofrr/support';
import { ANY } from './support';

const LAN = { bfd: { interval: '100ms' } };
const CASES = MODES.filter(({ name }) => /4 SSM|4 source trees|6 shared tree/.test(name));

/** The switch of `dr` forwards with no controller, and `other` has become the DR and the winner. */
async function frozen({ family, group, from, all }: (typeof MODES)[number], pps: number) {
  const file = sharedLan({ other: LAN, dr: LAN }, { family, all });
  // `other` still wins once `dr` can answer.
  for (const link of ['head-dr', 'rp-dr']) Object.assign(file.links[link], { cost: 15 });
  const run = await joined(file, group, { ...ANY, ...from });
  run.send('1m', { pps });
  await run.lab.runFor('2s');
  await run.play('1s', { 'stop-controller': 'dr' });
  configure(run.lab, 'other', { 'dr-priority': 9 });
  await run.lab.runFor(1050 + 4000 / pps);
  const forwarders = (afterMs = 0) => forwardersAt(run.lab, run.lab.now + afterMs, 2000 / pps);
  expect(await forwarders()).toEqual(['dr']);
  expect(run.got().duplicates).toBeGreaterThan(0);
  expect(run.got().lost).toBe(0);
  return { ...run, forwarders };
}

describe.each(CASES)('$name: an Assert winner stands by for a frozen switch', (mode) => {
  test('until its copies stop', async () => {
    const { play, got, forwarders } = await frozen(mode, 10);
    await play('0s', { cut: 'head-dr' }, { cut: 'rp-dr' });
    expect(await forwarders(400)).toEqual(['other']);
    // The shortest wait, and one packet.
    expect(got().outageMs).toBeLessThanOrEqual(300 + 100);
  });

  // At this rate, waiting for the copies to stop would lose a packet.
  test('at 1 pps, until it dies', async () => {
    const { play, got, forwarders } = await frozen(mode, 1);
    await play('0s', { 'power-off': 'dr' });
    expect(await forwarders()).toEqual(['other']);
    expect(got().lost).toBe(0);
  });

  test('at 1 pps, until it has a controller', async () => {
    const { play, got, forwarders } = await frozen(mode, 1);
    await play('0s', { 'start-controller': 'dr' });
    expect(await forwarders()).toEqual(['other']);
    expect(got().lost).toBe(0);
  });
});
