import type { Lab } from '../../../src/lab';

export const BFD = { interval: '20ms', multiplier: 3 };
export const SUBNET = { 4: '198.18.9.0/24', 6: '2001:db8:9::/64' };

/**
 * camera - head - rp, and the routers of `edge` between them and the LAN of tv. Each reaches the
 * camera and the RP by different links. The last is the DR, and has the highest Router ID.
 */
export function sharedLan(
  edge: Record<string, object>,
  { family, all = {} }: { family?: 4 | 6; all?: object } = {},
) {
  const names = Object.keys(edge);
  const subnet = family ? SUBNET[family] : Object.values(SUBNET);
  const links: Record<string, object> = {
    studio: { members: ['camera', 'head'] },
    core: { members: ['head', 'rp'], delay: '1ms' },
    lan: { members: [...names, 'tv'], cost: 100, subnet },
  };
  for (const name of names) {
    links[`head-${name}`] = { members: ['head', name], delay: '5ms' };
    links[`rp-${name}`] = { members: ['rp', name], delay: '5ms' };
  }
  const own = names.map((name) => [name, { interfaces: { lan: edge[name] } }]);
  return {
    routers: { head: {}, rp: {}, ...Object.fromEntries(own) },
    'all-routers': { rp: [{ address: 'rp' }], ...all },
    hosts: ['camera', 'tv'],
    links,
  };
}

/** Four groups from each of these give every one of three routers a share, whatever the source. */
export const MODES = (
  [
    { family: 4, ssm: '232.1.1.4', asm: '239.1.1.4' },
    { family: 6, ssm: 'ff3e::8000:4', asm: 'ff0e::1:4' },
  ] as const
).flatMap(({ family, ssm, asm }) => [
  { name: `IPv${family} SSM`, family, group: ssm, from: { source: 'camera' }, all: {} },
  { name: `IPv${family} source trees`, family, group: asm, from: {}, all: {} },
  {
    name: `IPv${family} shared tree`,
    family,
    group: asm,
    from: {},
    all: { 'spt-switchover': 'never' },
  },
]);

export const rows = (lab: Lab, router: string, view: string): any[] =>
  lab
    .router(router)
    .controller!.extensions.views()
    .find(({ name }) => name === view)!
    .rows();

/** Who forwards to the LAN for `span` from `time`. A flow with two forwarders gives `a+b`. */
export async function forwardersAt(lab: Lab, time: number, span = 100) {
  await lab.runUntil(time);
  const seen: Record<string, string[]> = {};
  const stop = lab.link('lan').tap(({ flow, from }) => {
    if (!flow) return;
    const names = (seen[`${flow.source} ${flow.group}`] ??= []);
    if (!names.includes(from)) names.push(from);
  });
  await lab.runFor(span);
  stop();
  return [...new Set(Object.values(seen).map((names) => names.sort().join('+')))].sort();
}

export const configure = (lab: Lab, router: string, settings: object, link = 'lan') =>
  lab.apply({ configure: router, set: { interfaces: { [link]: settings } } });

export const dropped = (lab: Lab, router: string, protocol: string) =>
  Object.fromEntries(
    lab
      .router(router)
      .controller!.drops.list()
      .filter((drop) => drop.protocol === protocol)
      .map(({ reason, count }) => [reason, count]),
  );
