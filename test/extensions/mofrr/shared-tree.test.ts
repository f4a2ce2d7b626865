import { FAMILY_CASES, row } from '../../support/lab';
import { EACH_PATH_IN_TURN, RED_FIRST, joined, planes, view } from './support';

const ANY = { source: undefined };
const RULES = [{ detect: 'link' }, { detect: 'silence', after: '30ms' }, { detect: 'rtp' }];
const RP = { rp: [{ address: 'head' }] };
const SLOW_RED = { ...RED_FIRST, 'red-fibre': { delay: '11ms' } };

describe.each(FAMILY_CASES)('IPv$family', ({ asm }) => {
  test.each([
    ['silence', 'never', { detect: 'silence', after: '15ms' }],
    ['rtp', 'never', { detect: 'rtp' }],
    ['rtp', 'immediate', { detect: 'rtp' }],
  ])('%s with spt-switchover: %s, and the controller dead', async (detect, spt, rule) => {
    const edge = { 'spt-switchover': spt };
    const file = planes(rule, { 'all-routers': RP, edge, links: SLOW_RED });
    const { lab, send, play, got } = await joined(file, asm, ANY);
    send('850ms', { pps: 200, rtp: true });
    await lab.runFor('300ms');
    // The source has registers of its own on either tree.
    expect(view(lab).map(({ state }) => state)).toEqual(['protected', 'protected']);
    await play('100ms', ...EACH_PATH_IN_TURN);
    expect(got()).toMatchObject({ duplicates: 0, firstSeq: 0, lastSeq: 169 });
    if (detect === 'rtp') expect(got().lost).toBe(0);
    else expect(got().maxGapMs).toBeLessThanOrEqual(25);
  });
});

const ASM = '239.1.1.1';

test('link: a source on the shared tree moves with its group', async () => {
  const edge = { 'spt-switchover': 'never' };
  const file = planes({ detect: 'link' }, { 'all-routers': RP, edge, links: RED_FIRST });
  const { lab, send, play, got } = await joined(file, ASM, ANY);
  send('500ms', { pps: 200 });
  await lab.runFor('202ms');
  await play('500ms', { down: 'red-edge' });
  expect(got()).toMatchObject({ received: 100, duplicates: 0 });
  expect(view(lab)).toMatchObject([{ source: '*', interface: 'blue-edge', cause: 'link' }]);
});

describe.each(RULES)('$detect', (rule) => {
  // The source's own tree then comes in by the shared tree's secondary interface.
  test.each([
    ['behind the secondary', { studio: { members: ['camera', 'blue'] } }],
    [
      'on the secondary link',
      {
        studio: { members: ['head', 'red'], cost: 99 },
        'blue-edge': { members: ['blue', 'edge', 'camera'] },
      },
    ],
  ])('a source %s registers, and is taken from its own tree', async (_, links) => {
    const file = planes(rule, {
      'all-routers': RP,
      hosts: ['camera', 'tv', 'far'],
      links: { ...RED_FIRST, ...links, office: { members: ['head', 'far'] } },
    });
    const { lab, send, play } = await joined(file, ASM, ANY);
    await play('1s', { join: ASM, host: 'far' });
    send('500ms', { pps: 100, rtp: true });
    await lab.runFor('1s');
    for (const host of ['tv', 'far'])
      expect(row(lab.report(), host)).toMatchObject({ received: 50, duplicates: 0 });
    expect(view(lab).find(({ source }) => source !== '*')).toMatchObject({
      interface: 'blue-edge',
    });
  });
});
