import { joined, planes, view } from '../extensions/mofrr/support';
import { IGP_MS, VIEWS, expectOutage, routedPlanes } from './support';

/** How long a detour may be silent, and one packet. */
const GUARD_MS = 200 + 50;

const withGreen = (cost: number) => ({
  routers: { green: {} },
  links: {
    'green-fibre': { members: ['head', 'green'], cost },
    'green-edge': { members: ['green', 'edge'] },
  },
});

describe.each(VIEWS)('IPv$family, topology $topology', ({ ssm, topology }) => {
  test.each(['link', 'route'])('%s: a detour that falls silent is left', async (detect) => {
    const file = routedPlanes({ detect, revert: '5m' }, { topology });
    const { lab, send, play, got } = await joined(file, ssm);
    await play('1s', { down: 'red-edge' });
    await play('6s', { restore: 'red-edge' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', secondaryInterface: 'red-edge' }]);
    send('3s', { pps: 20 });
    await lab.runFor('520ms');
    // The route is through red, so it tells nothing of this.
    await play('3s', { cut: 'blue-fibre' });
    expectOutage(got(), GUARD_MS);
    expect(view(lab)).toMatchObject([{ interface: 'red-edge' }]);
  });

  test("a detour's secondary is the route's own path, before a named one", async () => {
    const rule = { detect: 'link', secondary: ['blue', 'green'], revert: 'never' };
    const { lab, play } = await joined(routedPlanes(rule, { topology, ...withGreen(18) }), ssm);
    await play('2s', { down: 'red-edge' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', secondaryInterface: 'green-edge' }]);
    await play('6s', { restore: 'red-edge' });
    expect(view(lab)).toMatchObject([{ interface: 'blue-edge', secondaryInterface: 'red-edge' }]);
  });

  test('a secondary that failed with the primary gives way to the route', async () => {
    const links = {
      trunk: { members: ['head', 'hub'] },
      'red-fibre': { members: ['hub', 'red'] },
      'blue-fibre': { members: ['hub', 'blue'], cost: 12 },
      bypass: { members: ['head', 'edge'], cost: 50 },
    };
    const rule = { detect: 'route', secondary: 'blue', revert: 'never' };
    const file = routedPlanes(rule, { topology, links, routers: { hub: {} } });
    const { lab, send, play, got } = await joined(file, ssm);
    expect(view(lab)).toMatchObject([{ interface: 'red-edge', secondaryInterface: 'blue-edge' }]);
    send('3s', { pps: 20 });
    await lab.runFor('520ms');
    await play('3s', { cut: 'trunk' });
    expectOutage(got(), IGP_MS + GUARD_MS);
    expect(view(lab)).toMatchObject([{ interface: 'bypass' }]);
  });

  test('the secondary is on another router than the primary', async () => {
    const links = { 'red-spare': { members: ['red', 'edge'] } };
    const edge = { 'mofrr-distances': [] };
    const file = planes({ detect: 'silence', after: '60ms' }, { topology, links, edge });
    const { lab, send, play } = await joined(file, ssm, { count: 8 });
    const routers = view(lab).map((row) =>
      [row.interface, row.secondaryInterface].map((link) => link.split('-')[0]).sort(),
    );
    expect(routers).toEqual(Array(8).fill(['blue', 'red']));
    send('500ms', { pps: 20, count: 8 });
    await lab.runFor('220ms');
    await play('500ms', { 'power-off': 'red' });
    for (const row of lab.report().receivers) expectOutage(row, 110);
  });

  test('new flows keep away from a neighbour whose controller has stopped', async () => {
    const file = planes({ detect: 'link' }, { topology, ...withGreen(10) });
    const { lab, play } = await joined(file, ssm);
    await play('3s', { leave: ssm, host: 'tv' }, { 'stop-controller': 'red', planned: true });
    await play('1s', { join: ssm, host: 'tv', source: 'camera', count: 8 });
    const pairs = view(lab).map((row) => [row.interface, row.secondaryInterface].sort());
    expect(pairs).toEqual(Array(8).fill(['blue-edge', 'green-edge']));
  });
});
