import { FAMILY_CASES, carried, newLab } from '../support/lab';
import { watchPim } from '../support/lab-messages';

const [V4, V6] = FAMILY_CASES;
const EDGE = { mofrr: [{ secondary: 'spare' }] };

test.each([
  { ...V4, what: 'the same source', unwanted: ['camera', 'camera'], spared: 4 },
  { ...V6, what: 'different sources', unwanted: ['camera', 'mic'], spared: 8 },
])(
  'IPv$family: routers that prune $what on one secondary fall quiet',
  async ({ asm, unwanted, spared }) => {
    const lab = newLab({
      routers: { rp: {}, spare: {}, x: EDGE, y: EDGE },
      'all-routers': { rp: [{ address: 'rp' }], 'spt-switchover': 'never' },
      hosts: ['camera', 'mic', 'tv', 'radio'],
      links: {
        studio: { members: ['camera', 'mic', 'rp'] },
        'rp-x': { members: ['rp', 'x'] },
        'rp-y': { members: ['rp', 'y'] },
        'rp-spare': { members: ['rp', 'spare'] },
        lan: { members: ['spare', 'x', 'y'], delay: '1ms' },
        lounge: { members: ['x', 'tv'] },
        kitchen: { members: ['y', 'radio'] },
      },
      duration: '20s',
      events: [
        { at: '2s', join: asm, host: 'tv', exclude: [unwanted[0]] },
        { at: '3s', join: asm, host: 'radio', exclude: [unwanted[1]] },
        ...['camera', 'mic'].map((host) => ({ at: '15s', send: asm, host, pps: 2, for: '2s' })),
      ],
    });
    await lab.runUntil('10s');
    const messages = watchPim(lab, 'lan', 'join-prune');
    const report = await lab.run();
    expect(messages).toEqual([]);
    // The secondary carries each source that either of them wants.
    expect(carried(report, 'lan')).toBe(spared);
  },
);
