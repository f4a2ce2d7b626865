import { ScopedClock } from '../../core/clock';
import { type Service, grpcTransport, localTransport, serveGrpc } from '../../p4runtime';
import { SoftSwitch } from '../../switches/builtin';
import {
  type BootSwitch,
  CPU_PORT,
  DEVICE_ID,
  type RunningSwitch,
  type SwitchOptions,
} from './switch';

function start(options: SwitchOptions): RunningSwitch & { readonly service: Service } {
  const { transmit, stratum, failed } = options;
  const clock = new ScopedClock(options.clock, failed);
  const restrictions = stratum ? 'stratum' : 'bmv2';
  const device = new SoftSwitch({
    clock,
    deviceId: DEVICE_ID,
    cpuPort: CPU_PORT,
    transmit,
    restrictions,
  });
  return {
    service: device.service,
    address: undefined,
    connect: () => localTransport(device.service, options.clock),
    receive: (port, frame) => device.receive(port, frame),
    stop: async () => {
      device.close();
      clock.dispose();
    },
  };
}

/** The built-in switch, reached by calls within the process. */
export const bootLocal: BootSwitch = async (options) => start(options);

/** The built-in switch, behind a gRPC server on loopback. */
export const bootServed: BootSwitch = async (options) => {
  const local = start(options);
  const server = await serveGrpc(local.service, '127.0.0.1:0');
  return {
    ...local,
    address: server.address,
    connect: () => grpcTransport(server.address),
    stop: async () => void (await Promise.all([local.stop(), server.close()])),
  };
};
