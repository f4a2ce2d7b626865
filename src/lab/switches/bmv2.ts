import { Bmv2Switch } from '../../switches/bmv2';
import { grpcTransport } from '../../p4runtime';
import { BurstQueue } from '../burst-queue';
import { type BootSwitch, CPU_PORT, DEVICE_ID } from './switch';

/** BMv2's egress queues hold 64 packets and drop the rest, so a late timer's burst is spread out. */
const FRAMES_EACH_MS = 24;

/** A real `simple_switch_grpc`, whose ports are a gRPC stream and so need no root. */
export const bootBmv2: BootSwitch = async ({ clock, transmit, failed }) => {
  const bmv2 = await Bmv2Switch.start({
    deviceId: DEVICE_ID,
    cpuPort: CPU_PORT,
    transmit,
    onExit: failed,
  });
  const input = new BurstQueue<[number, Uint8Array]>(clock, FRAMES_EACH_MS, 1, ([port, frame]) =>
    bmv2.receive(port, frame),
  );
  return {
    target: 'bmv2',
    address: bmv2.address,
    connect: () => grpcTransport(bmv2.address),
    receive: (port, frame) => input.push([port, frame]),
    portsReady: bmv2.portsReady(),
    stop: () => {
      input.clear();
      return bmv2.stop();
    },
  };
};
