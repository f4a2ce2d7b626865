import { configure, forwardersAt, rows } from '../extensions/drlb/lan';
import { describeBmv2 } from '../support/bmv2';
import { newLab } from '../support/lab';

// By the wall clock, so these count packets, and their rates and timers allow for a busy machine.
const GROUPS = ['232.1.1.4', 'ff3e::8000:4'];
const PPS = 25;
const SECONDS = 6;

function start(a: object, b: object) {
  const file = {
    routers: { head: {}, a: { interfaces: { lan: a } }, b: { interfaces: { lan: b } } },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'head'] },
      'head-a': { members: ['head', 'a'] },
      // Long enough that an Assert won too early would lose packets.
      'head-b': { members: ['head', 'b'], delay: '50ms' },
      lan: { members: ['a', 'b', 'tv'], cost: 100 },
    },
    events: GROUPS.flatMap((group) => [
      { at: '6s', join: group, count: 2, host: 'tv', source: 'camera' },
      { at: '7s', send: group, count: 2, host: 'camera', pps: PPS, for: `${SECONDS}s` },
    ]),
  };
  return newLab(file, { target: 'bmv2' });
}

describeBmv2('DR load balancing and BFD on real BMv2', () => {
  test('a new GDR joins the LAN, and nothing is lost', async () => {
    const lab = start({ drlb: true }, { 'dr-priority': 0 });
    expect(await forwardersAt(lab, 7500, 500)).toEqual(['a']);
    configure(lab, 'b', { drlb: true, 'dr-priority': 1 });
    expect(await forwardersAt(lab, 12_000, 500)).toEqual(['a', 'b']);
    await lab.runUntil('14s');
    expect(lab.report().receivers).toMatchObject(
      Array(4).fill({ lost: 0, lastSeq: PPS * SECONDS - 1 }),
    );
  });

  test.each([
    ['the DR', 'b', 'a'],
    ['a GDR', 'a', 'b'],
  ])('%s loses power, and BFD moves its flows', async (_, victim, survivor) => {
    const both = { drlb: true, bfd: { interval: '200ms' } };
    const lab = start(both, both);
    expect(await forwardersAt(lab, 8000, 500)).toEqual(['a', 'b']);
    lab.apply({ 'power-off': victim });
    await lab.runUntil('14s');
    const { receivers } = lab.report();
    expect(receivers).toMatchObject(Array(4).fill({ lastSeq: PPS * SECONDS - 1 }));
    expect(receivers.filter(({ lost }) => lost > 0)).toHaveLength(2);
    expect(rows(lab, survivor, 'drlb')).toMatchObject(
      Array(2).fill({ ours: 2, cause: expect.stringContaining('BFD: nothing heard for 600ms') }),
    );
  });
});
