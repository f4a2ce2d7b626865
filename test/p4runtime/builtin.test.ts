import { serveGrpc } from '../../src/p4runtime';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { clientScenarios } from './scenarios';

describe('the client on the built-in switch, over gRPC', () => {
  clientScenarios(async (transmit) => {
    const clock = new SystemClock();
    const device = new SoftSwitch({ clock, deviceId: 1, cpuPort: 510, transmit });
    const { address, close } = await serveGrpc(device.service, '127.0.0.1:0');
    return {
      address,
      receive: (port, frame) => device.receive(port, frame),
      portsReady: async () => {},
      stop: () => close().then(() => clock.dispose()),
    };
  });
});
