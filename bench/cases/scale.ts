import { type Case, type Figures, SHORT_PAUSES } from '../case';
import { LINKS, joinFrames, routerFile } from '../support/frames';
import { Controller } from '../support/controller';
import { separateCores } from '../support/machine';
import { JOIN_PRUNE, pimType } from '../support/neighbors';
import { PROMPT, Testbed, builtinDevice } from '../support/testbed';
import { poll, sleep } from '../support/time';

async function install(count: number): Promise<Figures> {
  const testbed = await Testbed.start(builtinDevice);
  const join = testbed.prepare(count);
  const before = await testbed.controller.ask('collect');
  const time = await join();
  await sleep(200);
  const after = await testbed.controller.ask('collect');
  const grown = after.liveBytes - before.liveBytes;
  return {
    ...time,
    grownMb: grown / 1e6,
    perChannelBytes: grown / count,
    residentMb: after.residentBytes / 1e6,
  };
}

export const scale: Case = {
  name: 'scale',
  variants: {
    small: { measure: (tiny) => install(tiny ? 100 : 10_000) },
    large: { measure: (tiny) => install(tiny ? 1000 : 100_000) },
  },
  targets: [
    {
      what: 'Time, 100,000 channels / 10,000',
      value: ['large.wallMs', 'small.wallMs'],
      atMost: 12,
    },
    { what: 'Memory, the same', value: ['large.grownMb', 'small.grownMb'], atMost: 12 },
    { what: 'Bytes for each channel', value: 'large.perChannelBytes', atMost: 1500 },
  ],
};

const JOIN_PERIOD_MS = 60_000;

/** One whole Join/Prune period, in which each channel is refreshed once in each direction. */
async function holdFor(count: number, periodMs: number): Promise<Figures> {
  const testbed = await Testbed.start(builtinDevice);
  const { neighbors, controller } = testbed;
  const refreshes = joinFrames(count);
  await testbed.prepare(count)();
  await sleep(1000);
  let joinsUpstream = 0;
  neighbors.listeners.add((_, frame) => void (pimType(frame) === JOIN_PRUNE && joinsUpstream++));
  const before = await controller.ask('usage');
  const start = performance.now();
  for (const [i, frame] of refreshes.entries()) {
    neighbors.send('lan', frame);
    await sleep(Math.max(0, start + (periodMs * (i + 1)) / refreshes.length - performance.now()));
  }
  const cpuMs = (await controller.ask('usage')).cpuMs - before.cpuMs;
  const wallMs = performance.now() - start;
  // A router that stopped refreshing would look cheap. A tiny run ends before any refresh is due.
  if (periodMs >= JOIN_PERIOD_MS && joinsUpstream === 0)
    throw new Error('no Joins went upstream in a whole Join/Prune period');
  await neighbors.watch(count, 'red')();
  const corePercent = (100 * cpuMs) / wallMs;
  return { wallMs, cpuMs, corePercent, joinsHeard: refreshes.length, joinsUpstream };
}

export const hold: Case = {
  name: 'hold',
  together: true,
  variants: {
    p4pim: { measure: (tiny) => (tiny ? holdFor(200, 500) : holdFor(100_000, JOIN_PERIOD_MS)) },
  },
  targets: [{ what: 'Percent of a core', value: 'p4pim.corePercent', atMost: 10 }],
};

const BFD_PORT = 3784;
const isBfd = (frame: Uint8Array): boolean =>
  frame[23] === 17 && ((frame[36]! << 8) | frame[37]!) === BFD_PORT;

/** A second router is the neighbour on blue, and each watches the other. */
async function bfdUnderLoad(tiny: boolean, ownCore: boolean): Promise<Figures> {
  const bfd = { interval: '20ms', multiplier: 3 };
  const each = (link: string): object => (link === 'blue' ? { bfd } : {});
  const testbed = await Testbed.start(builtinDevice, { each, greeted: ['lan', 'red'] });
  const { neighbors } = testbed;
  const join = testbed.prepare(tiny ? 200 : 100_000);
  const device = await builtinDevice((_, frame) => neighbors.send('blue', frame));
  const blue = { port: 1, address: `${LINKS.blue.neighbor}/28`, bfd, ...PROMPT };
  const peer = new Controller(
    routerFile({ switch: device.settings, routes: [], interfaces: { blue } }),
  );
  const heard: number[] = [];
  neighbors.listeners.add((link, frame) => {
    if (link !== 'blue') return;
    if (isBfd(frame)) heard.push(performance.now());
    device.receive(1, frame);
  });
  if (ownCore) separateCores(testbed.controller.pid, [process.pid, peer.pid]);
  const routers = [testbed.controller, peer];
  await poll('BFD to come up', () => routers.every(({ events }) => events.includes('bfd-up')));
  await sleep(500);
  heard.splice(0, heard.length - 1);
  const time = await join();
  await sleep(500);
  return {
    ...time,
    longestSilenceMs: Math.max(...heard.slice(1).map((at, i) => at - heard[i]!)),
    falseAlarms: routers.flatMap(({ events }) => events).filter((e) => e === 'bfd-down').length,
  };
}

export const bfd: Case = {
  name: 'bfd',
  variants: {
    deployed: { nodeOptions: SHORT_PAUSES, measure: (tiny) => bfdUnderLoad(tiny, true) },
    plain: { measure: (tiny) => bfdUnderLoad(tiny, false) },
  },
  targets: ['deployed', 'plain'].map((variant) => ({
    what: `False alarms, ${variant}`,
    value: `${variant}.falseAlarms`,
    atMost: 0,
    everyRun: true,
  })),
};
