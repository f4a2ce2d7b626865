import { Bmv2Switch } from '../../src/switches/bmv2';
import { type Service, serveGrpc } from '../../src/p4runtime';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { atEnd } from './cleanup';
import { Controller } from './controller';
import { LINKS, LINK_NAMES, type LinkName, chunks, joinFrames, routerFile } from './frames';
import { JOIN_PRUNE, Neighbors, pimType } from './neighbors';
import { sleep } from './time';

export type Transmit = (port: number, frame: Uint8Array) => void;

/** A switch whose ports are calls in this process. */
export interface Device {
  /** The `switch` of a router file. */
  readonly settings: { readonly target: string; readonly address: string };
  /** The process that it runs in. */
  readonly pid: number;
  receive: Transmit;
}

export const SWITCH_IDS = { deviceId: 1, cpuPort: 510 };

/** `wrap` may stand between the switch and its gRPC server. */
export async function builtinDevice(
  transmit: Transmit,
  wrap = (service: Service): Service => service,
): Promise<Device> {
  const device = new SoftSwitch({ ...SWITCH_IDS, clock: new SystemClock(), transmit });
  const { address } = await serveGrpc(wrap(device.service), '127.0.0.1:0');
  const receive: Transmit = (port, frame) => device.receive(port, frame);
  return { settings: { target: 'builtin', address }, pid: process.pid, receive };
}

export async function bmv2Device(transmit: Transmit): Promise<Device> {
  const device = await Bmv2Switch.start({ ...SWITCH_IDS, transmit });
  atEnd(() => device.stop());
  const receive: Transmit = (port, frame) => device.receive(port, frame);
  return { settings: { target: 'bmv2', address: device.address }, pid: device.pid!, receive };
}

export const linkOn = (port: number): LinkName => LINK_NAMES[port - 1]!;

/** Half a million joins a second. */
const JOIN_FRAMES_EACH_MS = 8;
/** BMv2's queues hold 64 frames, so it is sent no more than this ahead of what it has passed on. */
const MOST_JOINS_AHEAD = 40 * 73;
const GROUP_COUNT = 14 + 20 + 11;
const PATIENCE_MS = 200;
/** BMv2 may drop a Join even so. It is then sent again, with the clock still running. */
const REPEAT_MS = 10_000;

export interface Setup {
  /** Added to the router file, and to each of its interfaces. */
  readonly settings?: object;
  readonly each?: (link: LinkName) => object;
  /** The links on which the benchmark is a PIM neighbour. By default all. */
  readonly greeted?: LinkName[];
}

/** A controller, its switch, and the neighbours around it. */
export class Testbed {
  private constructor(
    readonly neighbors: Neighbors,
    readonly device: Omit<Device, 'receive'>,
    readonly controller: Controller,
  ) {}

  static async start(
    boot: (transmit: Transmit) => Promise<Device>,
    setup?: Setup,
  ): Promise<Testbed> {
    const neighbors = new Neighbors((link, frame) => device.receive(LINKS[link].port, frame));
    const device = await boot((port, frame) => neighbors.receive(linkOn(port), frame));
    return Testbed.around(neighbors, device, setup);
  }

  /** For a switch that the neighbours are already plugged into. */
  static async around(
    neighbors: Neighbors,
    device: Omit<Device, 'receive'>,
    { settings, each, greeted }: Setup = {},
  ): Promise<Testbed> {
    const file = routerFile({ switch: device.settings, ...settings }, (link) => ({
      ...PROMPT,
      ...each?.(link),
    }));
    const controller = new Controller(file);
    await neighbors.greet(greeted);
    await neighbors.untilRouting();
    return new Testbed(neighbors, device, controller);
  }

  /** Prepares the Joins of `count` channels. The function returned sends them, and times them. */
  prepare(count: number): (installed?: () => void) => Promise<{ wallMs: number; cpuMs: number }> {
    const lossy = this.device.settings.target === 'bmv2';
    const bursts = chunks(joinFrames(count), JOIN_FRAMES_EACH_MS);
    const forwarded = this.neighbors.watch(count, 'red');
    let ahead = 0;
    this.neighbors.listeners.add((_, frame) => {
      if (pimType(frame) === JOIN_PRUNE) ahead -= frame[GROUP_COUNT]!;
    });
    const send = async (): Promise<void> => {
      for (const burst of bursts) {
        for (const frame of burst) {
          this.neighbors.send('lan', frame);
          ahead += frame[GROUP_COUNT]!;
        }
        const giveUp = performance.now() + PATIENCE_MS;
        do await sleep(1);
        while (lossy && ahead > MOST_JOINS_AHEAD && performance.now() < giveUp);
      }
    };
    return async (installed) => {
      const before = await this.controller.ask('usage');
      let after = Promise.resolve(before);
      const start = performance.now();
      await send();
      const repeat = lossy ? setInterval(send, REPEAT_MS) : undefined;
      const end = await forwarded(() => {
        after = this.controller.ask('usage');
        installed?.();
      });
      clearInterval(repeat);
      return { wallMs: end - start, cpuMs: (await after).cpuMs - before.cpuMs };
    };
  }
}

/** Spares each run the wait of up to 5s for the first Hellos. */
export const PROMPT = { 'triggered-hello-delay': '100ms' };
