import { addressFromBigInt } from '../../src/core/address';
import type { ForwardingEntry } from '../../src/forwarding/entry';
import { localTransport, P4RuntimeClient, RpcError, type Service } from '../../src/p4runtime';
import * as p4 from '../../src/p4runtime/generated/p4runtime';
import { batchError, batchOutcomes, Code } from '../../src/p4runtime/status';
import { bundledProgram } from '../../src/pipeline/program';
import type { builtinDevice } from './bench';

type Builtin = ReturnType<typeof builtinDevice>;

/** One line for a flow, free of the ids that a controller happens to pick. */
export const describeEntry = (e: ForwardingEntry) =>
  `${e.source ?? '*'},${e.group} iif ${e.iif} oifs ${e.oifs.key} accept ${e.alsoAccept?.key ?? '-'} ` +
  `watch ${e.watch} sample ${e.sample} rp ${e.register?.rp ?? '-'}`;

/** Reads what the switch holds, with none of the pipeline's code. */
export async function inspect(device: Builtin, program = bundledProgram()) {
  const { clock } = device.env;
  const client = new P4RuntimeClient({
    transport: device.connect(),
    deviceId: 1,
    clock,
    pipeline: program,
  });
  const reading = Promise.all([
    client.readMulticastGroups(),
    Promise.all(
      program.p4info.tables.all.map(
        async ({ alias }) => [alias!, await client.readTable(alias!)] as const,
      ),
    ),
  ]);
  await clock.run(0);
  const [groups, read] = await reading;
  const tables: Record<string, any[]> = Object.fromEntries(read);
  const address = (value: number | bigint) =>
    addressFromBigInt(BigInt(value), typeof value === 'number' ? 4 : 6);
  const entries = ['source_groups', 'any_source_groups'].flatMap((name) => [
    ...tables[`${name}_v4`]!,
    ...tables[`${name}_v6`]!,
  ]);
  const ascending = (ids: number[]) => ids.sort((a, b) => a - b).join();
  const flows = entries.map(({ match, params }) => {
    const group = groups.find(({ multicastGroup }) => multicastGroup === params.group_id);
    if (params.group_id && !group) return 'a flow whose group is missing';
    const instances = group?.replicas!.map(({ instance }) => instance!) ?? [];
    const tunnel = tables.register_tunnels!.find((row) => instances.includes(row.match.tunnel));
    const accept = tables.group_roles!.filter(
      (row) => row.match.group_id === params.group_id && row.action === 'role_accept',
    );
    return (
      `${match.source === undefined ? '*' : address(match.source)},${address(match.group)} iif ${params.iif} ` +
      `oifs ${ascending(instances.filter((id) => id !== tunnel?.match.tunnel))} ` +
      `accept ${params.bidir ? ascending(accept.map((row) => row.match.iif)) : '-'} ` +
      `watch ${params.watch} sample ${params.sample === 1} rp ${tunnel ? address(tunnel.params.rp) : '-'}`
    );
  });
  return { groups, tables, flows: flows.sort(), slots: entries.map(({ params }) => params.slot) };
}

export interface Faults {
  /** Whether to refuse one update. */
  refuse?(update: p4.Update): boolean;
  /** Whether a call is lost, and on which side of the switch's doing it. */
  lose?(): 'before' | 'after' | undefined;
  /** After each update that the switch applies. */
  applied?(update: p4.Update): void;
}

/** A server at which things go wrong. Each batch is applied backwards, as P4Runtime allows. */
export function faultyService(real: Service, faults: Faults): Service {
  function write(bytes: Uint8Array) {
    const request = p4.WriteRequest.decode(bytes);
    if (request.updates.every(({ entity }) => entity!.meterEntry) && !faults.applied)
      return real.call('Write', bytes);
    const outcomes = request.updates.toReversed().map((update) => {
      if (faults.refuse?.(update)) return { code: Code.UNKNOWN, message: 'out of luck' };
      try {
        real.call('Write', p4.WriteRequest.encode({ ...request, updates: [update] }));
      } catch (error) {
        const [outcome] = batchOutcomes(error as RpcError);
        if (outcome) return outcome;
        throw error;
      }
      faults.applied?.(update);
      return { code: Code.OK, message: '' };
    });
    if (outcomes.some(({ code }) => code !== Code.OK)) throw batchError(outcomes.reverse());
    return new Uint8Array();
  }

  function lossy<T>(call: () => T) {
    const loss = faults.lose?.();
    if (!loss) return call();
    if (loss === 'after') call();
    throw new RpcError(Code.UNAVAILABLE, 'connection reset');
  }

  return {
    call: (method, request) =>
      lossy(() => (method === 'Write' ? write(request) : real.call(method, request))),
    read: (request) => lossy(() => real.read(request)),
    stream: (client) => real.stream(client),
  };
}

/** A way to the device on which things go wrong. */
export function faultyTransport(device: Builtin, faults: Faults, latencyMs = 0) {
  const wrapped = new WeakMap<Service, Service>();
  const service = () => {
    const real = device.chip?.service;
    if (real && !wrapped.has(real)) wrapped.set(real, faultyService(real, faults));
    return real && wrapped.get(real);
  };
  return localTransport(service, device.env.clock, { latencyMs });
}
