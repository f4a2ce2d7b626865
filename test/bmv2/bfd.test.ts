import { rows } from '../extensions/drlb/lan';
import { describeBmv2 } from '../support/bmv2';
import { FAMILY_CASES, carried, newLab } from '../support/lab';

describeBmv2('single-hop BFD on real BMv2', () => {
  test('traffic leaves a parallel link that keeps carrier, which comes back when mended', async () => {
    const bfd = { mode: 'single-hop', interval: '200ms' };
    const file = {
      routers: ['a', 'b'],
      'all-routers': { interfaces: { one: { bfd }, two: { bfd } } },
      hosts: ['camera', 'tv'],
      links: {
        studio: { members: ['camera', 'a'] },
        one: { members: ['a', 'b'] },
        two: { members: ['a', 'b'] },
        lounge: { members: ['b', 'tv'] },
      },
      'igp-delay': '1h',
      events: FAMILY_CASES.flatMap(({ ssm }) => [
        { at: '6s', join: ssm, host: 'tv', source: 'camera' },
        { at: '7s', send: ssm, host: 'camera', pps: 25, for: '4s' },
      ]),
    };
    const lab = newLab(file, { target: 'bmv2' });
    await lab.runUntil('8s');
    const active = carried(lab.report(), 'one') > 0 ? 'one' : 'two';
    lab.apply({ cut: active });
    await lab.runUntil('12s');
    expect(lab.report().receivers).toMatchObject(Array(2).fill({ lastSeq: 99 }));
    lab.apply({ restore: active });
    await lab.runUntil('16s');
    expect(rows(lab, 'b', 'bfd').filter((row) => row.interface === active)).toMatchObject(
      Array(2).fill({ state: 'up', failures: 1 }),
    );
  });
});
