// A switch in a process of its own, on veth pairs whose other ends are the benchmark's.
import { Bmv2Switch } from '../../src/switches/bmv2';
import type { Port } from '../../src/system/linux';
import type { Namespace } from '../../test/support/rig/netns';
import { atEnd } from './cleanup';
import { LINKS, LINK_NAMES, type LinkName } from './frames';
import { CLI, ownNamespace, plugNeighbors } from './guest-router';
import { type Device, Testbed } from './testbed';

export const deviceOf = (link: LinkName): string => `switch-${link}`;
const INTERFACES = new Map<number, string>(LINK_NAMES.map((l) => [LINKS[l].port, deviceOf(l)]));

const BOOT = {
  async builtin(namespace: Namespace): Promise<Omit<Device, 'receive'>> {
    const ports = [...INTERFACES].flatMap(([port, name]) => ['-i', `${port}@${name}`]);
    const service = namespace.spawn('switch', [process.execPath, CLI, 'switch', ...ports]);
    await service.logged(/is listening/);
    return { settings: { target: 'builtin', address: '127.0.0.1:9559' }, pid: service.child.pid! };
  },
  async bmv2(): Promise<Omit<Device, 'receive'>> {
    const device = await Bmv2Switch.start({ interfaces: INTERFACES });
    atEnd(() => device.stop());
    return { settings: { target: 'bmv2', address: device.address }, pid: device.pid! };
  },
};

export type SwitchKind = keyof typeof BOOT;

export interface Wired {
  readonly testbed: Testbed;
  readonly namespace: Namespace;
  readonly ports: ReadonlyMap<LinkName, Port>;
}

/** `settings` add to the router file. */
export async function wire(kind: SwitchKind, settings: object = {}): Promise<Wired> {
  const namespace = await ownNamespace();
  for (const link of LINK_NAMES) {
    await namespace.sh(
      `ip link add ${link} up type veth peer name ${deviceOf(link)}`,
      `ip link set ${deviceOf(link)} up`,
    );
  }
  const { neighbors, ports } = plugNeighbors();
  const each = (link: LinkName): object => ({ device: deviceOf(link) });
  const testbed = await Testbed.around(neighbors, await BOOT[kind](namespace), { each, settings });
  return { testbed, namespace, ports };
}
