import { setTimeout as sleep } from 'node:timers/promises';
import { Bmv2Switch } from '../../src/switches/bmv2';
import { grpcTransport } from '../../src/p4runtime';
import { SystemClock } from '../../src/system/system-clock';
import { controller, type Device, type Sent } from '../pipeline/bench';
import { packetSuite } from '../pipeline/packet-suite';
import { describeBmv2 } from '../support/bmv2';
import { testEnvironment } from '../support/environment';

const QUIET_MS = 80;

describeBmv2('the P4 program on BMv2', () => {
  let bmv2: Bmv2Switch;
  const sent: Sent[] = [];
  let punts = 0;
  const device: Device = {
    env: { ...testEnvironment(), clock: new SystemClock() },
    sent,
    connect() {
      const transport = grpcTransport(bmv2.address);
      const stream = transport.stream.bind(transport);
      transport.stream = (client) =>
        stream({
          send: (message) => (punts++, client.send(message)),
          close: (error) => client.close(error),
        });
      return transport;
    },
    receive: (port, frame) => bmv2.receive(port, frame),
    async settle() {
      for (let before = -1; before !== sent.length + punts; await sleep(QUIET_MS))
        before = sent.length + punts;
    },
  };

  beforeAll(async () => {
    bmv2 = await Bmv2Switch.start({ transmit: (port, frame) => sent.push({ port, frame }) });
    const { pipeline } = controller(device);
    await bmv2.portsReady();
    pipeline.close();
  });
  afterAll(() => bmv2?.stop());

  // One switch serves every test, so each also has the last one's entries to clear away.
  packetSuite(() => device);
});
