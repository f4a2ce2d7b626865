import type { Arrival } from '../../src/lab';
import { twoUpstreams } from '../protocols/pim/modes/bidirectional/network';
import { forwardersAt, sharedLan } from '../extensions/drlb/lan';
import { joined } from '../extensions/mofrr/support';
import { FAMILY_CASES, newLab, pimIn, row } from '../support/lab';
import { watchPim } from '../support/lab-messages';
import { ANY, expectOutage } from './support';

const BIDIR = { rp: [{ address: 'rp', bidir: true }] };

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm, asm }) => {
  const loseHello = { lose: 'hello', link: 'lan', from: 'dr', family };

  test.each([
    ['SSM', {}, {}, ssm, {}],
    ['DRLB', { drlb: true }, {}, ssm, {}],
    ['BIDIR', {}, BIDIR, asm, ANY],
  ])('%s: a lost answer to a new neighbour is repeated', async (_, lan, all, group, join) => {
    const file = sharedLan({ other: lan, dr: lan }, { family, all });
    const { lab, send, play } = await joined(file, group, join);
    await play('1s', { 'stop-controller': 'other' });
    const hellos = watchPim(lab, 'lan', 'hello');
    const startedAt = lab.now;
    send('8s', { pps: 5 });
    lab.apply(loseHello as never);
    await play('7s', { 'start-controller': 'other' });
    // The first answer is sent at once.
    expect(hellos.find(({ from }) => from === 'dr')!.timeMs - startedAt).toBeLessThan(1100);
    expect(await forwardersAt(lab, lab.now, 600)).toEqual([expect.not.stringContaining('+')]);
  });

  test('a lost goodbye does not leave the LAN dark', async () => {
    const { lab, send, play, got } = await joined(
      sharedLan({ other: {}, dr: {} }, { family }),
      ssm,
    );
    send('2s', { pps: 20 });
    await lab.runFor('520ms');
    lab.apply(loseHello as never);
    const hellos = watchPim(lab, 'lan', 'hello');
    await play('2s', { 'stop-controller': 'dr', goodbye: true });
    expect(hellos.filter(({ message }) => message.holdtime === 0)).toHaveLength(1);
    expectOutage(got(), 50);
  });

  test.each([
    ['SSM', {}, ssm, {}],
    ['BIDIR', BIDIR, asm, ANY],
  ])('%s: forwarders that timed each other out soon agree again', async (_, all, group, join) => {
    const file = sharedLan({ other: {}, dr: {} }, { family, all });
    const { lab, send } = await joined(file, group, join);
    const deaf = lab.link('lan').dropIf((frame) => pimIn(frame) !== undefined);
    await lab.runFor('2m');
    send('5s', { pps: 5 });
    expect(await forwardersAt(lab, lab.now + 500, 400)).toEqual(['dr+other']);
    deaf();
    expect(await forwardersAt(lab, lab.now + 3000, 600)).toEqual(['dr']);
  });

  test.each(['dr', 'other'])('%s is soon heard again after it was timed out', async (mute) => {
    const { lab, send } = await joined(sharedLan({ other: {}, dr: {} }, { family }), ssm);
    const deaf = lab.link('lan').dropIf((frame) => frame.from === mute && !!pimIn(frame));
    await lab.runFor('2m');
    send('5s', { pps: 5 });
    await lab.runFor('1s');
    deaf();
    expect(await forwardersAt(lab, lab.now + 2500, 600)).toEqual(['dr']);
  });

  describe('BIDIR', () => {
    const BFD = { interfaces: { lan: { bfd: true } } };

    /** `a` is the LAN's DF, and packets cross it both ways, from 10s to 18s. */
    function bothWays(settings: object, ...faults: object[]) {
      const file = twoUpstreams(settings);
      for (const link of Object.values(file.links)) Object.assign(link, { delay: '1ms' });
      const traffic = ['far', 'near'].flatMap((host) => [
        { at: '7s', join: asm, host },
        { at: '10s', send: asm, host, pps: 10, for: '8s' },
      ]);
      return newLab({ ...file, forbid: 'loop', duration: '19s', events: [...traffic, ...faults] });
    }

    test("a DF's switch is not doubled while its controller is dead", async () => {
      const stop = { at: '11s', 'stop-controller': 'a' };
      const lab = bothWays(BFD, stop, { at: '14s', 'start-controller': 'a' });
      const receivers = Array(2).fill({ received: 80, duplicates: 0 });
      expect(await lab.run()).toMatchObject({ errors: [], receivers });
    });

    test("two DFs do not take each other's packets back up", async () => {
      const lab = bothWays({}, { at: '7s', join: asm, host: 'mid' });
      lab.link('lan').dropIf((frame) => pimIn(frame)?.type === 'df-election');
      const report = await lab.run();
      expect(report.errors).toEqual([]);
      const fromAbove = row(report, 'mid', asm, lab.address('far', family));
      expect(fromAbove).toMatchObject({ received: 80, duplicates: 80 });
    });

    test.each([
      ['a cut', { cut: 'lan' }, {}],
      ['a cut that BFD saw', { cut: 'lan' }, BFD],
      ['a one-way cut that BFD saw', { cut: 'lan', from: 'a' }, BFD],
      ['a lost carrier', { down: 'lan' }, {}],
    ])('a LAN does not loop when it heals from %s', async (_, fault, settings) => {
      const lab = bothWays(
        settings,
        { at: '11050ms', ...fault },
        { at: '14050ms', restore: 'lan' },
      );
      await lab.runUntil('14050ms');
      const copies: Arrival[] = [];
      lab.onArrival((arrival) => arrival.duplicate && copies.push(arrival));
      const report = await lab.run();
      expect([report.errors, copies]).toEqual([[], []]);
      expect(row(report, 'far', asm, lab.address('near', family)).lastSeq).toBe(79);
      expect(row(report, 'near', asm, lab.address('far', family)).lastSeq).toBe(79);
    });
  });
});
