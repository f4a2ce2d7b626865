import { setTimeout as sleep } from 'node:timers/promises';
import type { Receiver, Stream } from './host';
import type { Network } from './network';

export interface Flow {
  readonly stream: Stream;
  readonly receiver: Receiver;
}

/** From `camera` to `tv`: `each` source-specific and any-source flows, in each family. */
export async function startFlows({ hosts }: Network, each: number, pps: number): Promise<Flow[]> {
  const { camera, tv } = hosts;
  const groups = ['232.1.1.', 'ff3e::8000:', '239.1.1.', 'ff0e::1:'].flatMap((start) =>
    Array.from({ length: each }, (_, i) => `${start}${i + 1}`),
  );
  const flows: Flow[] = [];
  for (const group of groups) {
    const source = /^(232|ff3)/.test(group) ? camera.addressFor(group) : undefined;
    const receiver = await tv.join(group, source);
    flows.push({ receiver, stream: await camera.send(group, { pps }) });
    // Spreads the packets, as BMv2's queues hold only 64.
    await sleep(1);
  }
  for (const { stream, receiver } of flows) await receiver.reached(stream, 2);
  return flows;
}
