import { readFileSync } from 'node:fs';
import { setImmediate as turn } from 'node:timers/promises';
import type { Port } from '../../src/system/linux';
import type { Case, Figures } from '../case';
import { dataFrame, range } from '../support/frames';
import { cpuOfTree } from '../support/machine';
import { sleep } from '../support/time';
import { type SwitchKind, wire } from '../support/wired';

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

async function forward(kind: SwitchKind, tiny: boolean): Promise<Figures> {
  const [channels, ms] = tiny ? [10, 50] : [1000, 700];
  const { testbed, ports } = await wire(kind);
  const { device } = testbed;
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
    builtin: { needs: ['root'], measure: (tiny) => forward('builtin', tiny) },
    bmv2: { needs: ['root', 'bmv2'], measure: (tiny) => forward('bmv2', tiny) },
  },
  targets: [
    { what: "Times BMv2's packets", value: ['builtin.perSecond', 'bmv2.perSecond'], atLeast: 2 },
  ],
};
