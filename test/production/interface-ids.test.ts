import { InterfaceSet } from '../../src/core/interface-set';
import type { Lab } from '../../src/lab';
import type { Router } from '../../src/router/router';
import { chain, newLab } from '../support/lab';
import { type Earlier, describeRelease } from '../upgrade/release';
import { KINDS, join, send, tally } from './traffic';

const FILE = { ...chain(3), 'all-routers': { rp: [{ address: 'r3' }] } };
const ids = ({ rib }: Router) => Object.fromEntries(rib.links.all.map((l) => [l.name, l.id]));
const read = (router: Router, lab: Lab, table: string) =>
  Promise.all([router.pipeline.client.readTable(table), lab.runFor(10)]).then(([rows]) => rows);

/** Lays `changes` over the router's interfaces. `null` removes one. */
function rewire(router: Router, changes: Record<string, object | null>) {
  const interfaces: any = { ...router.config.interfaces };
  for (const [name, change] of Object.entries(changes)) {
    if (change) interfaces[name] = { ...interfaces[name], ...change };
    else delete interfaces[name];
  }
  router.reconfigure({ ...router.config, interfaces });
}

/** Leaves each of a router's two interfaces on its own port, with the other port's number as id. */
function crossIds(router: Router) {
  const { interfaces } = router.config;
  const [[a, first], [b, second]] = Object.entries(interfaces) as any;
  rewire(router, { [a]: { ...second, mac: first.mac }, [b]: { ...first, mac: second.mac } });
  rewire(router, { [a]: null, [b]: null, x: second, y: first });
  router.reconfigure({ ...router.config, interfaces });
  expect(ids(router)).toEqual({ [a]: second.port, [b]: first.port });
}

async function flowing(lab: Lab) {
  await lab.runFor('8s');
  join(lab, 'tv', 2);
  await lab.runFor('3s');
  send(lab, 2, 10, 5);
  await lab.runFor('6s');
  expect(tally(lab.report()).flows).toBe(2 * KINDS.length);
  return tally(lab.report());
}

/** Runs `restart` under traffic, until any hold has ended. */
async function expectNoLoss(lab: Lab, restart: () => Promise<void>) {
  const before = await flowing(lab);
  send(lab, 2, 10, 100);
  await lab.runFor('500ms');
  await restart();
  await lab.runFor('101s');
  expect(tally(lab.report())).toEqual(before);
}

describe('a reload', () => {
  test('that swaps two ports takes the base tables, replicas and tunnels along', async () => {
    // The RP never joins the source, so Registers go on.
    const lab = newLab({
      ...FILE,
      'all-routers': { ...FILE['all-routers'], 'spt-switchover': 'never' },
    });
    await flowing(lab);
    const router = lab.router('r1').controller!;
    const { pipeline } = router;
    const before = ids(router);
    expect(before).toEqual({ studio: 1, 'r1-r2': 2 });
    // Entries that outlive the protocols' restart on both interfaces.
    const register = { from: '198.18.255.1', rp: router.config.rp[0].address };
    const entry = {
      source: '192.0.2.1',
      iif: 1,
      oifs: InterfaceSet.of(2),
      register,
      watch: 0,
      sample: false,
    };
    pipeline.setEntry({ ...entry, group: '239.9.9.9' });
    const replicas = async () => {
      const [groups] = await Promise.all([pipeline.client.readMulticastGroups(), lab.runFor(10)]);
      return new Set(groups.flatMap((group) => group.replicas!.map(({ port }) => port)));
    };
    await lab.runFor(10);
    expect(await replicas()).toEqual(new Set([2]));

    rewire(router, { studio: { port: 2 }, 'r1-r2': { port: 1, vlan: 7 } });
    await lab.runFor(10);
    expect(ids(router)).toEqual(before);
    expect(await replicas()).toEqual(new Set([1]));
    const inputs = await read(router, lab, 'input_interfaces');
    expect(new Set(inputs.map(({ match, params }) => ({ ...match, ...params })))).toEqual(
      new Set([
        { port: 2, vlan: 0, iif: 1 },
        { port: 1, vlan: 7, iif: 2 },
      ]),
    );
    expect(pipeline['tables'].base.installedInterfaces().sort((a, b) => a.id - b.id)).toMatchObject(
      [
        { id: 1, port: 2, vlan: undefined, mac: router.rib.links.byName('studio')!.mac },
        { id: 2, port: 1, vlan: 7 },
      ],
    );
    expect(pipeline.status().refusedUpdates).toBe(0);
  });

  test('keeps the id of a renamed interface, and gives a newcomer on a vacated port its own', async () => {
    const lab = newLab(FILE);
    await lab.runFor('1s');
    const router = lab.router('r1').controller!;
    const { studio } = router.config.interfaces;
    rewire(router, { studio: null, stage: studio });
    expect(ids(router)).toEqual({ stage: 1, 'r1-r2': 2 });
    const address = [{ address: '192.0.2.1', subnet: { address: '192.0.2.0', length: 24 } }];
    rewire(router, { stage: { port: 9 }, studio: { ...studio, address } });
    expect(ids(router)).toEqual({ stage: 1, 'r1-r2': 2, studio: 3 });
  });

  test('during a hold leaves no way in at the old port', async () => {
    const lab = newLab(FILE);
    await flowing(lab);
    lab.apply({ 'stop-controller': 'r2' });
    lab.apply({ 'start-controller': 'r2' });
    await lab.runFor('100ms');
    const router = lab.router('r2').controller!;
    expect(router.pipeline.status().restartHoldMs).toBeGreaterThan(0);
    rewire(router, { 'r1-r2': { port: 9 } });
    await lab.runFor(10);
    const inputs = await read(router, lab, 'input_interfaces');
    expect(inputs.map(({ match }) => match!.port).sort()).toEqual([2, 9]);
  });
});

describe.each([false, true])('with ids that are not the ports, and standby %s', (standby) => {
  test.each(FILE.routers)('the next controller of %s loses nothing', async (name) => {
    const lab = newLab({ ...FILE, 'all-routers': { ...FILE['all-routers'], standby } });
    await lab.runFor('1s');
    const first = lab.router(name).controller!;
    crossIds(first);
    await expectNoLoss(lab, async () => {
      lab.apply({ 'stop-controller': name });
      await lab.runFor('1s');
      if (!standby) lab.apply({ 'start-controller': name });
    });
    const next = lab.router(name).controller!;
    expect(next).not.toBe(first);
    expect(ids(next)).toEqual(ids(first));
    expect(next.pipeline.status().refusedUpdates).toBe(0);
  });
});

describeRelease('a controller of 0.1.0', (earlier: Earlier) => {
  test('in which two ids clashed at a reload is replaced with no loss', async () => {
    const lab = newLab(FILE);
    await lab.runFor('100ms');
    lab.apply({ 'stop-controller': 'r2' });
    const old = earlier(lab, FILE, 'r2');
    try {
      // Tagged interfaces fill the ids from 512 up, until one wraps round and takes 1.
      const { interfaces } = old.config;
      const spare = (port: number, vlan: number, n: number) => ({
        ...interfaces['r1-r2'],
        ...{ port, vlan },
        address: [{ address: `10.0.${n}.1`, subnet: { address: `10.0.${n}.0`, length: 24 } }],
      });
      const clashing = { a: spare(0, 3582, 1), b: spare(3, 526, 2) };
      old.reconfigure({ ...old.config, interfaces: clashing });
      old.reconfigure({ ...old.config, interfaces: { ...clashing, ...interfaces } });
      old.reconfigure({ ...old.config, interfaces });
      expect(ids(old)).toEqual({ 'r1-r2': 2, 'r2-r3': 3 });
      const routes = lab.igp
        .routes('r2')
        .map((r) => ({ ...r, paths: r.nextHops, preference: 110 }));
      old.setRoutes('igp', routes);
      old.start();
      await expectNoLoss(lab, async () => {
        old.kill();
        await lab.runFor('1s');
        lab.apply({ 'start-controller': 'r2' });
      });
      expect(ids(lab.router('r2').controller!)).toEqual(ids(old));
    } finally {
      old.kill();
    }
  });
});
