/** Writes each kind of entity, and reads it back. */
import { type Entity, type P4RuntimeClient, entityKey, entityValue } from '../../p4runtime';
import type { MeterRates, TableEntry } from '../../p4runtime/entities';
import { errorMessage } from '../../core/environment';
import { CPU_SESSION, PROGRAM } from '../../pipeline/generated/names';

/** A chip holds a meter's rates in a form of its own, so they come back rounded. */
const RATE_TOLERANCE = 0.1;
const RATES: MeterRates = { cir: 1000, cburst: 1000, pir: 1000, pburst: 1000 };

async function lifeCycle(
  client: P4RuntimeClient,
  [first, second]: readonly Entity[],
  read: () => Promise<Entity[]>,
): Promise<void> {
  const describe = (entities: Entity[]): string =>
    entities.map((one) => entityKey(client.p4info, one) + entityValue(client.p4info, one)).join();
  const steps = [
    ['insert', first!],
    ['modify', second!],
    ['delete', second!],
  ] as const;
  for (const [type, entity] of steps) {
    await client[type]([entity]);
    if (describe(await read()) !== describe(type === 'delete' ? [] : [entity])) {
      throw new Error(`a read does not show the ${type}`);
    }
  }
}

export async function checkTables(client: P4RuntimeClient): Promise<string> {
  const tables = Object.entries(PROGRAM.tables).filter(([name]) => client.p4info.tables.find(name));
  for (const [table, { fields, actions }] of tables) {
    const match = Object.fromEntries(Object.keys(fields).map((field) => [field, 1]));
    const entry = (action: keyof typeof PROGRAM.actions, value: number): TableEntry => {
      const params = Object.fromEntries(PROGRAM.actions[action].map((name) => [name, value]));
      return { table, match, action, params };
    };
    const versions = [entry(actions.at(-1)!, 0), entry(actions[0], 1)];
    await lifeCycle(client, versions, () => client.readTable(table)).catch((error) => {
      throw new Error(`${table}: ${errorMessage(error)}`);
    });
  }
  return `${tables.length} tables`;
}

export function checkGroups(client: P4RuntimeClient, port: number): Promise<void> {
  const versions = [[1], [1, 2]].map((instances) => ({
    multicastGroup: 1,
    replicas: instances.map((instance) => ({ port, instance })),
  }));
  return lifeCycle(client, versions, () => client.readMulticastGroups());
}

export function checkCloneSessions(client: P4RuntimeClient, port: number): Promise<void> {
  const session = { cloneSession: CPU_SESSION, replicas: [{ port }] };
  return lifeCycle(client, [session, session], () => client.readCloneSessions());
}

export async function checkMeters(client: P4RuntimeClient): Promise<void> {
  for (const meter of PROGRAM.meters) {
    const index = client.p4info.meters.get(meter).size - 1;
    await client.modify([{ meter, index, rates: RATES }]);
    const rate = (await client.readMeter(meter, index))[0]?.rates?.pir ?? 0;
    await client.modify([{ meter, index }]);
    if (Math.abs(rate - RATES.pir) > RATE_TOLERANCE * RATES.pir) {
      throw new Error(`${meter}: wrote a rate of ${RATES.pir}, and read ${rate}`);
    }
  }
}

export async function checkCounters(client: P4RuntimeClient): Promise<void> {
  for (const counter of PROGRAM.counters) {
    const index = client.p4info.counters.get(counter).size - 1;
    for (const packets of [7, 0]) {
      await client.modify([{ counter, index, packets, bytes: 0 }]);
      const read = (await client.readCounter(counter, index))[0]?.packets;
      if (read !== packets) throw new Error(`${counter}: wrote ${packets}, and read ${read}`);
    }
  }
}
