import { Bmv2Switch } from '../../../src/switches/bmv2';
import { grpcTransport } from '../../../src/p4runtime';
import { Runner } from './runner';
import type { Scenario } from './scenario';

export async function playOnBmv2(scenario: Scenario): Promise<string[][]> {
  const runner = new Runner();
  const bmv2 = await Bmv2Switch.start({ transmit: runner.transmit });
  const server = grpcTransport(bmv2.address);
  try {
    const receive = bmv2.receive.bind(bmv2);
    return await runner.play(scenario, { server, receive, portsReady: () => bmv2.portsReady() });
  } finally {
    server.close();
    await bmv2.stop();
  }
}
