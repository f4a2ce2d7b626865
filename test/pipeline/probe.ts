import { decodeFrame } from '../../src/wire/ethernet';
import { decodeIp, encodeIp } from '../../src/wire/ip';
import { encodePim } from '../../src/wire/pim/codec';
import { controller, type Device, type FAMILY_CASES, frameFor, INTERFACES } from './bench';

export type FamilyCase = (typeof FAMILY_CASES)[number];
export type Probe = ReturnType<typeof useProbe>;

export const GATEWAY_MAC = '02:bb:00:00:00:01';
export const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
export const ipOf = (frame: Uint8Array) => decodeIp(decodeFrame(frame).payload);

/** Makes Registers that another router would send. */
export function registerMaker({ source, other, group, rp }: FamilyCase) {
  return (
    packet: Uint8Array,
    { to = rp as string, from = other as string, nullRegister = false } = {},
  ) => {
    const message = {
      type: 'register',
      border: false,
      nullRegister,
      innerSource: source,
      group,
      packet,
    } as const;
    return encodeIp({
      source: from,
      destination: to,
      protocol: 103,
      ttl: 60,
      payload: encodePim(message, from, to),
    });
  };
}

/** Gives each test a new controller on the device, and ways to feed packets through it. */
export function useProbe(getDevice: () => Device) {
  let device: Device;
  let { pipeline, heard } = {} as ReturnType<typeof controller>;
  let dropsBefore: Record<string, number>;

  async function finished<T>(promise: Promise<T>) {
    let done = false;
    promise.finally(() => (done = true)).catch(() => {});
    while (!done) await device.settle();
    return promise;
  }

  async function start(settings: object = {}) {
    pipeline?.close();
    ({ pipeline, heard } = controller(device, { 'restart-hold': '0s', ...settings }));
    while (pipeline.state !== 'primary') await device.settle();
    await finished(pipeline.flush());
    dropsBefore = await finished(pipeline.readDrops());
  }

  /** What leaves the ports once these frames have arrived, by port and VLAN. */
  async function feedFrames(port: number, frames: Uint8Array[]) {
    await finished(pipeline.flush());
    for (const list of [device.sent, heard.frames, heard.reports, heard.tooBig]) list.length = 0;
    for (const [i, frame] of frames.entries()) {
      device.receive(port, frame);
      // BMv2's queues hold 64 packets.
      if (i % 50 === 49) await device.settle();
    }
    return output();
  }

  async function output() {
    await device.settle();
    const decoded = device.sent
      .splice(0)
      .map(({ port, frame }) => ({ port, frame, ...decodeFrame(frame) }));
    return decoded.sort((a, b) => a.port - b.port || (a.vlan ?? 0) - (b.vlan ?? 0));
  }

  const feed = (id: number, ...packets: Uint8Array[]) =>
    feedFrames(
      INTERFACES[id - 1]!.port,
      packets.map((packet) => frameFor(id, packet)),
    );
  const ports = async (id: number, ...packets: Uint8Array[]) =>
    (await feed(id, ...packets)).map(({ port }) => port);
  const reasons = () => [...heard.frames, ...heard.reports].map(({ reason }) => reason);

  async function drops() {
    const now = Object.entries(await finished(pipeline.readDrops()));
    return Object.fromEntries(
      now
        .map(([key, count]) => [key, count - (dropsBefore[key] ?? 0)])
        .filter(([, count]) => count),
    );
  }

  beforeEach(async () => {
    device = getDevice();
    await start();
  });
  afterEach(() => pipeline.close());

  return {
    get pipeline() {
      return pipeline;
    },
    get heard() {
      return heard;
    },
    finished,
    start,
    feedFrames,
    output,
    feed,
    ports,
    reasons,
    drops,
  };
}
