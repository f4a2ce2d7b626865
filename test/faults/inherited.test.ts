import { tableOf } from '../extensions/api/support';
import { joined, view } from '../extensions/mofrr/support';
import { ANY, IGP_MS, VIEWS, expectOutage, routedPlanes } from './support';

const STOP = { 'stop-controller': 'edge' };
const START = { 'start-controller': 'edge' };
const MOFRR_OFF = { configure: 'edge', set: { mofrr: null } };

describe.each(VIEWS)('IPv$family, topology $topology', ({ family, ssm, asm, topology }) => {
  const file = routedPlanes({ detect: 'link' }, { topology });
  const table = `mofrr_sources_v${family}`;

  test.each([
    ['an any-source flow', 'its carrier', asm, ANY, { down: 'red-edge' }],
    ['a channel', 'its neighbour', ssm, {}, { 'power-off': 'red' }],
    ['a channel', 'its route', ssm, {}, { cut: 'red-fibre' }],
  ])('%s that lost %s during a restart moves at once', async (_, __, group, join, fault) => {
    const { lab, send, play, got } = await joined(file, group, join);
    send('6s', { pps: 10 });
    await lab.runFor('1s');
    expect(view(lab).at(-1)).toMatchObject({ interface: 'red-edge', state: 'protected' });
    await play('520ms', STOP);
    await play('1s', fault);
    await play('4s', START);
    // A second with no controller, and then its neighbours' Hellos and its hosts' reports.
    expectOutage(got(), 2200);
  });

  test('a primary that is also a named secondary is not kept against the route', async () => {
    const named = routedPlanes({ detect: 'link', secondary: ['red', 'blue'] }, { topology });
    const { lab, play } = await joined(named, ssm);
    await play('1s', STOP, { cut: 'red-fibre' }, START);
    await lab.runFor('10s');
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', cause: null }]);
  });

  test('a controller that starts without MoFRR does not hold its rows', async () => {
    const { lab, send, play, got } = await joined(file, ssm);
    expect(await tableOf(lab, 'edge', table)).toHaveLength(1);
    await play('200ms', STOP, MOFRR_OFF);
    await play('11s', START);
    expect(await tableOf(lab, 'edge', table)).toEqual([]);
    send('2s', { pps: 10 });
    await lab.runFor('520ms');
    await play('2s', { down: 'red-edge' });
    expectOutage(got(), IGP_MS + 100);
  });

  test('turning MoFRR off during the hold removes the rows that no flow has taken', async () => {
    const { lab, play } = await joined(file, ssm);
    await play('2s', STOP, { leave: ssm, host: 'tv' }, START);
    expect(await tableOf(lab, 'edge', table)).toHaveLength(1);
    await play('100ms', MOFRR_OFF);
    expect(await tableOf(lab, 'edge', table)).toEqual([]);
  });
});
