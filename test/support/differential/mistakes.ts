/** Requests that are wrong, or on the edge of being wrong. */
import * as p4 from '../../../src/p4runtime/generated/p4runtime';
import type { Init } from '../../../src/p4runtime/protobuf';
import { type Dice, times } from './dice';
import { DELETE, type Entities, INSERT, MODIFY } from './entities';
import { ELECTION_ID, type Scenario } from './scenario';

const Action = p4.SetForwardingPipelineConfigRequestAction;
const TYPES = [0, INSERT, MODIFY, DELETE];

function changeValues(entry: p4.TableEntry, change: (value: Uint8Array) => Uint8Array) {
  for (const { exact, lpm, ternary, optional } of entry.match) {
    for (const part of [exact, lpm, ternary, optional]) if (part) part.value = change(part.value);
  }
}

const entryMistakes: Record<string, (entry: p4.TableEntry) => unknown> = {
  'unknown table': (e) => (e.tableId ^= 0x5555),
  'table 0': (e) => (e.tableId = 0),
  'no key': (e) => (e.match = []),
  'repeated field': (e) => e.match.length && e.match.push(e.match[0]!),
  'unknown field': (e) => e.match.length && (e.match[0]!.fieldId = 99),
  'wrong match kind': (e) => e.match.length && (e.match[0] = { fieldId: e.match[0]!.fieldId }),
  'wide key': (e) => changeValues(e, (value) => Buffer.concat([Buffer.of(1), value])),
  'padded key': (e) => changeValues(e, (value) => Buffer.concat([Buffer.alloc(3), value])),
  'empty key': (e) => changeValues(e, () => Buffer.alloc(0)),
  'all-ones key': (e) => changeValues(e, (value) => Buffer.alloc(value.length, 0xff)),
  'prefix of 0': (e) => e.match.forEach(({ lpm }) => lpm && (lpm.prefixLen = 0)),
  'long prefix': (e) => e.match.forEach(({ lpm }) => lpm && (lpm.prefixLen = 129)),
  'backward range': (e) =>
    e.match.forEach((m) => m.range && (m.range = { low: m.range.high, high: m.range.low })),
  'other priority': (e) => (e.priority = e.priority ? 0 : 5),
  'no action': (e) => (e.action = undefined),
  'unknown action': (e) => (e.action = { action: { actionId: 0x01000001, params: [] } }),
  'member for action': (e) => (e.action = { actionProfileMemberId: 77 }),
  'missing parameter': (e) => e.action?.action?.params.pop(),
  'unknown parameter': (e) => e.action?.action?.params.forEach((param) => (param.paramId += 50)),
  'wide parameter': (e) => e.action?.action?.params.forEach((p) => (p.value = Buffer.alloc(17, 1))),
  'default with key': (e) => (e.isDefaultAction = true),
  default: (e) => Object.assign(e, { isDefaultAction: true, match: [], priority: 0 }),
  'default reset': (e) =>
    Object.assign(e, { isDefaultAction: true, match: [], priority: 0, action: undefined }),
  'counter data': (e) => (e.counterData = { packetCount: 5, byteCount: 600 }),
  'meter config': (e) => (e.meterConfig = { cir: 0, cburst: 1, pir: 0, pburst: 2, eburst: 0 }),
  'idle timeout': (e) => (e.idleTimeoutNs = 1e9),
  'time since last hit': (e) => (e.timeSinceLastHit = { elapsedNs: 1 }),
};

export function wrongEntries(scenario: Scenario, entities: Entities, dice: Dice) {
  for (const [label, spoil] of Object.entries(entryMistakes)) {
    const spoilt = times(24, () => {
      const tableEntry = p4.TableEntry.decode(p4.TableEntry.encode(entities.someEntry()));
      spoil(tableEntry);
      return tableEntry;
    });
    const updates = spoilt.map((tableEntry) => ({
      type: dice.pick(TYPES),
      entity: { tableEntry },
    }));
    scenario.write(label, updates);
    for (const tableEntry of spoilt.slice(0, 3)) {
      if (tableEntry.tableId) scenario.read(label, { tableEntry });
    }
  }
  for (const { preamble } of entities.p4info.tables) {
    scenario.read('default', { tableEntry: { tableId: preamble!.id, isDefaultAction: true } });
  }
}

export function wrongEntities(scenario: Scenario, { p4info }: Entities) {
  const tryAll = (
    label: string,
    entity: Init<p4.Entity>,
    query: Init<p4.Entity> | null = entity,
  ) => {
    for (const type of TYPES) {
      scenario.write(`${label} as ${type}`, [{ type, entity }]);
      if (query && type !== 0) scenario.read(label, query);
    }
  };
  const group = (multicastGroupId: number, ...replicas: Init<p4.Replica>[]) => ({
    packetReplicationEngineEntry: { multicastGroupEntry: { multicastGroupId, replicas } },
  });
  for (const id of [0, 100, 32767, 32768, 70000])
    tryAll(`group ${id}`, group(id, { egressPort: 1 }));
  tryAll('repeated replica', group(101, { egressPort: 1 }, { egressPort: 1 }));
  tryAll('replica without port', group(102, { instance: 1 }));
  for (const port of [[1], [0, 2], [0], [], [0, 0, 0, 0, 1]]) {
    tryAll(`port [${port}]`, group(103, { port: Buffer.from(port), instance: 3 }));
  }
  const sessions = [{ sessionId: 0 }, { sessionId: 32767 }, { sessionId: 32768 }, {}];
  for (const changes of [...sessions, { classOfService: 1 }, { packetLengthBytes: 64 }]) {
    const cloneSessionEntry = { sessionId: 50, replicas: [{ egressPort: 2 }], ...changes };
    tryAll(`session ${JSON.stringify(changes)}`, {
      packetReplicationEngineEntry: { cloneSessionEntry },
    });
  }
  tryAll('empty replication entry', { packetReplicationEngineEntry: {} });

  const counter = p4info.counters.find(({ size }) => size < 100)!;
  const meter = p4info.meters.find(({ size }) => size < 100)!;
  const [counterId, meterId] = [counter.preamble!.id, meter.preamble!.id];
  for (const index of [undefined, { index: -1 }, { index: 3 }, { index: 100 }]) {
    const data = { packetCount: 2 ** 40, byteCount: 7 };
    tryAll(`counter ${index?.index}`, { counterEntry: { counterId, index, data } });
    const meterEntry = { meterId, index };
    const configured = { meterEntry: { ...meterEntry, config: { pburst: 9 } } };
    tryAll(`meter ${index?.index}`, configured, { meterEntry });
  }
  tryAll('unknown counter', { counterEntry: { counterId: meterId, index: {} } });
  tryAll('unknown meter', { meterEntry: { meterId: counterId, index: {} } });
  const unset = { cir: -1, cburst: -1, pir: -1, pburst: -1 };
  const usual = { cir: 1000, cburst: 10, pir: 2000, pburst: 20 };
  for (const config of [{ cir: 2, pir: 1 }, { cir: -2 }, { pburst: 2 ** 32 }, usual, unset]) {
    const entity = { meterEntry: { meterId, index: { index: 3 }, config } };
    scenario.write(`meter ${JSON.stringify(config)}`, [{ type: MODIFY, entity }]);
    // A refused write can leave BMv2's meter half set.
    if (config === usual) scenario.read('meter', entity);
  }
  const tableEntry = { tableId: p4info.tables[0]!.preamble!.id };
  for (const key of [undefined, { tableId: 0 }, tableEntry]) {
    tryAll('direct counter', { directCounterEntry: { tableEntry: key } });
    tryAll('direct meter', { directMeterEntry: { tableEntry: key } });
  }
  tryAll('register', { registerEntry: { registerId: p4info.registers[0]?.preamble!.id } });
  tryAll('value set', { valueSetEntry: {} });
  tryAll('extern', { externEntry: {} }, null);
  tryAll('digest 0', { digestEntry: {} });
  tryAll('unknown digest', { digestEntry: { digestId: 5 } });
  tryAll('unknown profile', { actionProfileMember: { actionProfileId: 5 } });
  tryAll('nothing', {});
  scenario.write('atomic', [], { atomicity: 1 });
  scenario.write('no updates', []);
}

/** From a switch with no pipeline to one with the pipeline, and stream 0 as its primary. */
export function connect(scenario: Scenario) {
  scenario.call('capabilities', 'Capabilities', Buffer.alloc(0));
  scenario.getConfig(0);
  scenario.read('before a pipeline', { tableEntry: {} });
  scenario.write('before arbitration', []);
  scenario.write('without an election id', [], { electionId: undefined });
  scenario.arbitrate(0, ELECTION_ID.low, 1);
  scenario.write('before a pipeline', []);
  scenario.push('push as a stranger', { electionId: { low: 3n } });
  scenario.push('push');
  scenario.push('push without an action', { action: Action.UNSPECIFIED });
  scenario.push('verify', { action: Action.VERIFY });
  for (const responseType of [0, 1, 2, 3, 4]) scenario.getConfig(responseType);
  scenario.getConfig(1, 2n);
}

export function rivalControllers(scenario: Scenario) {
  const tryWrites = () => {
    for (const low of [5n, 10n, 20n]) scenario.write(`as ${low}`, [], { electionId: { low } });
    scenario.write('as nobody', [], { electionId: undefined });
  };
  scenario.arbitrate(1, 5n, 1);
  scenario.arbitrate(2, 5n, 1);
  tryWrites();
  scenario.arbitrate(3, 20n, 3);
  tryWrites();
  scenario.arbitrate(1, 6n, 1);
  scenario.arbitrate(1, 30n, 3);
  scenario.arbitrate(1, 30n, 3, 2n);
  scenario.arbitrate(3, undefined, 1);
  tryWrites();
}
