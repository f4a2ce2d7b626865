import { parseRouterConfig } from '../../src/config/router';
import { silentLogger } from '../../src/core/environment';
import { Random } from '../../src/core/random';
import { SimulatedClock } from '../../src/core/simulated-clock';
import { builtinExtensions } from '../../src/extensions';
import { localTransport } from '../../src/p4runtime';
import { Router } from '../../src/router/router';
import { SoftSwitch } from '../../src/switches/builtin';
import type { Case, Figures } from '../case';
import * as frames from '../support/frames';
import { LINKS, chunks, dotted, range } from '../support/frames';
import { Neighbors } from '../support/neighbors';
import { SWITCH_IDS, linkOn } from '../support/testbed';
import { timed } from '../support/time';

interface Simulation {
  readonly router: Router;
  readonly clock: SimulatedClock;
  /** Sends frames from downstream, at a pace that the switch's meters allow. */
  feed(input: readonly Uint8Array[]): Promise<void>;
  /** Throws unless every one of these data frames is forwarded. */
  forwards(data: readonly Uint8Array[]): void;
}

/** A router and its switch in this process, in simulated time. */
async function simulate(interfaceSettings: object = {}): Promise<Simulation> {
  const clock = new SimulatedClock();
  const neighbors = new Neighbors((link, frame) => device.receive(LINKS[link].port, frame));
  const transmit = (port: number, frame: Uint8Array): void =>
    neighbors.receive(linkOn(port), frame);
  const device = new SoftSwitch({ ...SWITCH_IDS, clock, transmit });
  const file = frames.routerFile({}, () => interfaceSettings);
  const router = new Router({
    config: parseRouterConfig(file, builtinExtensions),
    clock,
    random: new Random(1),
    log: silentLogger,
    transport: localTransport(device.service, clock),
  });
  router.start();
  await neighbors.greet(undefined, () => clock.run(1000));
  return {
    router,
    clock,
    async feed(input) {
      for (const frame of input) {
        neighbors.send('lan', frame);
        await clock.run(0.25);
      }
      await clock.run(1000);
    },
    forwards(data) {
      let count = 0;
      neighbors.listeners.add((_, frame) => void (frames.channelOf(frame, 'red') === 0 && count++));
      for (const frame of data) neighbors.send('red', frame);
      check('packets forwarded', count, data.length);
    },
  };
}

function check(what: string, found: number, expected: number): void {
  if (found !== expected) throw new Error(`Expected ${expected} ${what}, found ${found}`);
}

const SOURCES_IN_A_JOIN = 180;

async function manySources(count: number): Promise<Figures> {
  const { feed, forwards } = await simulate();
  const sources = range(count).map((i) => dotted(0x64400001 + i));
  const group = [frames.groupOf(0)];
  const joins = chunks(sources, SOURCES_IN_A_JOIN).map((some) => frames.joinFrame(group, some));
  const time = await timed(() => feed(joins));
  forwards(sources.map((source) => frames.dataFrame('red', 0, source)));
  return time;
}

async function manyHosts(count: number): Promise<Figures> {
  const { router, feed, forwards } = await simulate({ 'explicit-tracking': true });
  const reports = range(count).map((i) => frames.reportFrame(0, dotted(0xc6120003 + i)));
  const time = await timed(() => feed(reports));
  check('hosts tracked', router.membership.counts.trackedHosts, count);
  forwards([frames.dataFrame('red', 0)]);
  return time;
}

async function manyRoutes(count: number): Promise<Figures> {
  const { router, clock, feed, forwards } = await simulate();
  await feed(frames.joinFrames(1));
  const routes = range(count).map((i) => ({
    prefix: { address: dotted((0x10000 + i) * 256), length: 24 },
    paths: [{ gateway: LINKS[i % 2 ? 'red' : 'blue'].neighbor }],
    preference: 20,
    metric: i % 100,
  }));
  const held = (): number => [...router.rib.routes.all()].length;
  const before = held();
  const time = await timed(() => {
    router.setRoutes('bgp', routes);
    return clock.run(1000);
  });
  check('routes', held() - before, count);
  forwards([frames.dataFrame('red', 0)]);
  return time;
}

function tenfold(name: string, measure: (count: number) => Promise<Figures>, small: number): Case {
  return {
    name,
    variants: {
      small: { measure: (tiny) => measure(tiny ? 100 : small) },
      large: { measure: (tiny) => measure(tiny ? 1000 : 10 * small) },
    },
    targets: [
      { what: 'Time for ten times as many', value: ['large.wallMs', 'small.wallMs'], atMost: 12 },
    ],
  };
}

export const sources = tenfold('sources', manySources, 10_000);
export const hosts = tenfold('hosts', manyHosts, 10_000);
export const routes = tenfold('routes', manyRoutes, 100_000);
