import type { Update } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import type { P4Info } from '../../src/p4runtime/p4info';
import { encodeUpdate } from '../../src/p4runtime/update';
import { WriteRequests } from '../../src/p4runtime/write-request';
import { bundledProgram } from '../../src/pipeline/program';
import type { Case, Figures } from '../case';
import { range } from '../support/frames';
import { timed } from '../support/time';

const HEAD = { deviceId: 1n, electionId: { high: 0n, low: 1n } };
const BATCH_SIZE = 200;

type Encoder = (program: () => P4Info) => (batch: Update[]) => Uint8Array;

const direct: Encoder = (program) => {
  const requests = new WriteRequests(program, HEAD);
  return (batch) => {
    for (const update of batch) requests.add(update);
    return requests.take();
  };
};

const generated: Encoder = (program) => (batch) =>
  p4.WriteRequest.encode({ ...HEAD, updates: batch.map((each) => encodeUpdate(program, each)) });

/** The row of one channel. */
const insert = (i: number): Update => ({
  type: 'insert',
  entity: {
    table: 'source_groups_v4',
    match: { source: '192.0.2.1', group: `232.${i >> 16}.${(i >> 8) & 255}.${i & 255}` },
    action: 'set_flow',
    params: { slot: i, iif: 1, watch: 0, group_id: 1, sample: 0, bidir: 0 },
  },
});

async function measure(encoder: Encoder, tiny: boolean): Promise<Figures> {
  const { p4info } = bundledProgram();
  const encode = encoder(() => p4info);
  const batches = range((tiny ? 1000 : 100_000) / BATCH_SIZE).map((batch) =>
    range(BATCH_SIZE).map((i) => insert(batch * BATCH_SIZE + i)),
  );
  let bytes = 0;
  const time = await timed(() => batches.forEach((batch) => (bytes += encode(batch).length)));
  return { ...time, bytes };
}

/** Whether the direct encoder of Write requests still earns its place beside the generated codec. */
export const encode: Case = {
  name: 'encode',
  variants: {
    direct: { measure: (tiny) => measure(direct, tiny) },
    generated: { measure: (tiny) => measure(generated, tiny) },
  },
  targets: [
    {
      what: "Times the generated codec's speed",
      value: ['generated.cpuMs', 'direct.cpuMs'],
      atLeast: 2,
    },
  ],
};
