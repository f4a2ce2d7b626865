import { readFileSync } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import { Bmv2Switch } from '../../src/bmv2';
import type { Port } from '../../src/linux';
import type { Namespace } from '../../test/support/rig/netns';
import type { Case, Figures } from '../case';
import { atEnd } from '../support/cleanup';
import { LINKS, LINK_NAMES, dataFrame, range } from '../support/frames';
import { CLI, ownNamespace, plugNeighbors } from '../support/guest-router';
import { cpuOfTree } from '../support/machine';
import { type Device, Testbed } from '../support/testbed';
import { sleep } from '../support/time';

type Boot = (namespace: Namespace) => Promise<Omit<Device, 'receive'>>;

const INTERFACES = new Map<number, string>(LINK_NAMES.map((l) => [LINKS[l].port, `switch-${l}`]));

const builtin: Boot = async (namespace) => {
  const ports = [...INTERFACES].flatMap(([port, name]) => ['-i', `${port}@${name}`]);
  const service = namespace.spawn('switch', [process.execPath, CLI, 'switch', ...ports]);
  await service.logged(/is listening/);
  return { settings: { target: 'builtin', address: '127.0.0.1:9559' }, pid: service.child.pid! };
};

const bmv2: Boot = async () => {
  const device = await Bmv2Switch.start({ interfaces: INTERFACES });
  atEnd(() => device.stop());
  return { settings: { target: 'bmv2', address: device.address }, pid: device.pid! };
};

const delivered = (): number =>
  Number(/^ *lan: *\d+ +(\d+)/m.exec(readFileSync('/proc/net/dev', 'utf8'))![1]);

/** Frames in flight. Each switch is judged by the one that suits it best. */
const WINDOWS = [60, 250, 2000];
/** After this long with no delivery, what is in flight counts as lost. */
const LOST_AFTER_MS = 2;

async function offer(
  port: Port,
  frames: Uint8Array[],
  window: number,
  ms: number,
): Promise<number> {
  const first = delivered();
  let [sent, lost, got, progressAt] = [0, 0, 0, performance.now()];
  for (const end = progressAt + ms; performance.now() < end;) {
    const now = delivered() - first;
    if (now > got) [got, progressAt] = [now, performance.now()];
    else if (performance.now() - progressAt > LOST_AFTER_MS)
      [lost, progressAt] = [sent - got, performance.now()];
    lost = Math.min(lost, sent - got);
    while (sent - got - lost < window) port.send(frames[sent++ % frames.length]!);
    // Sleeping leaves both cores to a switch with several threads, but would starve a small window.
    await (window < 100 ? turn() : sleep(1));
  }
  return delivered() - first;
}

async function forward(boot: Boot, tiny: boolean): Promise<Figures> {
  const [channels, ms] = tiny ? [10, 50] : [1000, 700];
  const namespace = await ownNamespace();
  for (const link of LINK_NAMES) {
    await namespace.sh(
      `ip link add ${link} up type veth peer name switch-${link}`,
      `ip link set switch-${link} up`,
    );
  }
  const { neighbors, ports } = plugNeighbors();
  const device = await boot(namespace);
  const testbed = await Testbed.around(neighbors, device);
  await testbed.prepare(channels)();
  // From here on, only the kernel counts what comes out.
  ports.get('lan')!.close();
  const frames = range(channels).map((channel) => dataFrame('red', channel));
  await offer(ports.get('red')!, frames, WINDOWS[0]!, ms);
  let best: Figures = { perSecond: 0 };
  for (const window of WINDOWS) {
    await sleep(200);
    const [before, start] = [cpuOfTree(device.pid), performance.now()];
    const packets = await offer(ports.get('red')!, frames, window, ms);
    const perSecond = (packets * 1000) / (performance.now() - start);
    const cpuEachUs = ((cpuOfTree(device.pid) - before) * 1000) / packets;
    if (perSecond > best.perSecond!) best = { perSecond, cpuEachUs, window };
  }
  return best;
}

export const forwarding: Case = {
  name: 'forwarding',
  variants: {
    builtin: { needs: ['root'], measure: (tiny) => forward(builtin, tiny) },
    bmv2: { needs: ['root', 'bmv2'], measure: (tiny) => forward(bmv2, tiny) },
  },
  targets: [
    { what: "Times BMv2's packets", value: ['builtin.perSecond', 'bmv2.perSecond'], atLeast: 2 },
  ],
};
