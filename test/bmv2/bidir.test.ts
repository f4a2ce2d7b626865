import { trafficBetween } from '../protocols/pim/modes/bidirectional/network';
import { describeBmv2 } from '../support/bmv2';
import { FAMILY_CASES, chain, newLab, runLab } from '../support/lab';

const groups = FAMILY_CASES.map(({ asm }) => asm);
const rp = [{ address: 'r2', bidir: true }];

describeBmv2('on real BMv2', () => {
  test('BIDIR-PIM delivers both ways, exactly once', async () => {
    const ways = groups.flatMap((group) => [
      { group, host: 'camera', source: 'tv' },
      { group, host: 'tv', source: 'camera' },
    ]);
    const events = ways.flatMap(({ group, host }) => [
      { at: '6s', join: group, host },
      { at: '8s', send: group, host, pps: 20, for: '2s' },
    ]);
    const expect = ways.map((way) => ({ ...way, received: 40, duplicates: 0 }));
    const file = { ...chain(3), 'all-routers': { rp }, duration: '11s', events, expect };
    await runLab(file, { target: 'bmv2' });
  });

  test('RP-Prune stops needless traffic, and RP-Graft brings it back', async () => {
    const events = groups.flatMap((group) => [
      { at: '6s', send: group, host: 'camera', pps: 20, for: '7s' },
      { at: '10s', join: group, host: 'tv' },
    ]);
    const settings = { rp: [{ address: 'r3', bidir: true }], 'rp-prune': true };
    const file = { ...chain(3), 'all-routers': settings, duration: '14s', events };
    const lab = newLab(file, { target: 'bmv2' });
    expect(Object.keys(await trafficBetween(lab, '8s', '9.5s'))).toEqual(['studio']);
    const { receivers } = await lab.run();
    expect(receivers).toMatchObject(groups.map(() => ({ duplicates: 0, lastSeq: 139 })));
    // Only the packet that is sent at the moment of the join may miss the Graft.
    for (const { lost, lostAtJoin } of receivers)
      expect([lost, lost <= 1]).toEqual([lostAtJoin, true]);
  });
});
