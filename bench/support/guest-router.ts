import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { type Port, openPort } from '../../src/system/linux';
import { FRR_DAEMONS } from '../../test/support/rig/frr';
import { Guest } from '../../test/support/rig/guest';
import { Namespace, Rig } from '../../test/support/rig/netns';
import { atEnd } from './cleanup';
import { LINKS, LINK_NAMES, type LinkName, SOURCES, routerFile, routerMac } from './frames';
import { cpuOfTree } from './machine';
import { Neighbors } from './neighbors';
import { sleep } from './time';

export const CLI = require.resolve('../../src/cli/main');

/** The network namespace that this measurement was started in. */
export async function ownNamespace(): Promise<Namespace> {
  const rig = new Rig();
  atEnd(() => rig.close());
  const namespace = new Namespace(rig, 'bench', process.pid);
  await namespace.sh('ip link set lo up');
  await namespace.sysctl({ 'ipv6/conf/default/disable_ipv6': 1 });
  return namespace;
}

/** Neighbours on the Linux interfaces that have the links' names. */
export function plugNeighbors(): { neighbors: Neighbors; ports: Map<LinkName, Port> } {
  const ports = new Map<LinkName, Port>();
  const neighbors = new Neighbors((link, frame) => ports.get(link)!.send(frame));
  for (const link of LINK_NAMES) {
    ports.set(link, openPort(link, { receive: (frame) => neighbors.receive(link, frame) }));
  }
  return { neighbors, ports };
}

const START = {
  async frr(guest: Guest): Promise<void> {
    const config = LINK_NAMES.flatMap((link) => [`interface ${link}`, ' ip pim', ' ip igmp']);
    writeFileSync(join(guest.directory, 'pimd.conf'), `${config.join('\n')}\n`);
    await guest.sh(
      'echo 1 >/proc/sys/net/ipv4/ip_forward',
      'install -d -o frr -g frr /run/frr',
      'install -m 644 /dev/null /run/frr/zebra.conf',
      'install -m 644 pimd.conf /run/frr/pimd.conf',
      ...['zebra', 'pimd'].flatMap((daemon) => [
        `${FRR_DAEMONS}/${daemon} -P 0 -f /run/frr/${daemon}.conf >${daemon}.log 2>&1 &`,
        `until [ -S /run/frr/${daemon}.vty ]; do kill -0 $!; sleep 0.1; done`,
      ]),
    );
  },
  async p4pim(guest: Guest): Promise<void> {
    const settings = { routes: [], 'route-feeds': { linux: true }, log: { level: 'info' } };
    const file = routerFile(settings, (device) => ({ device, 'triggered-hello-delay': '100ms' }));
    writeFileSync(join(guest.directory, 'router.yaml'), JSON.stringify(file));
    await guest.sh(
      `'${process.execPath}' '${CLI}' run -c router.yaml >p4pim.log 2>&1 &`,
      'until grep -qs "has started" p4pim.log; do kill -0 $! || { cat p4pim.log; exit 1; }; sleep 0.3; done',
    );
  },
};

export type RouterKind = keyof typeof START;

/** Nobody has this address. An ARP request for it marks a moment inside the guest. */
const MARKER = '192.0.2.9';

/** Either router, alone in the same guest kernel, with the same addresses and kernel route. */
export class GuestRouter {
  private constructor(
    private readonly guest: Guest,
    private readonly pid: number,
    readonly neighbors: Neighbors,
  ) {}

  static async start(kind: RouterKind): Promise<GuestRouter> {
    const namespace = await ownNamespace();
    await namespace.sh(
      ...LINK_NAMES.flatMap((tap) => [
        `ip tuntap add ${tap} mode tap`,
        `ip link set dev ${tap} up`,
      ]),
    );
    const interfaces = LINK_NAMES.map((name) => ({ name, tap: name, mac: routerMac(name) }));
    const guest = await Guest.boot(namespace, { name: kind, interfaces, memoryMb: 1024 });
    await guest.sh(
      ...Object.entries(LINKS).map(
        ([link, { router, length }]) => `ip address add ${router}/${length} dev ${link}`,
      ),
      `ip route add ${SOURCES} via ${LINKS.red.neighbor}`,
    );
    const { neighbors } = plugNeighbors();
    await START[kind](guest);
    await neighbors.greet();
    await neighbors.untilRouting();
    await sleep(500);
    return new GuestRouter(guest, namespace.rig.services[0]!.child.pid!, neighbors);
  }

  /** Of the whole guest: its kernel and its programs. */
  cpuMs(): number {
    return cpuOfTree(this.pid);
  }

  /** Moves the source's route to blue, and gives the time at which it did. */
  moveRoute(): Promise<number> {
    const batch = [
      `neighbor add ${MARKER} dev red use`,
      `route replace ${SOURCES} via ${LINKS.blue.neighbor}`,
    ];
    writeFileSync(join(this.guest.directory, 'move'), `${batch.join('\n')}\n`);
    return new Promise((resolve, reject) => {
      this.neighbors.listeners.add((_, frame) => {
        if (frame[13] === 6 && frame.subarray(38, 42).join('.') === MARKER)
          resolve(performance.now());
      });
      this.guest.sh('ip -batch move').catch(reject);
    });
  }
}
