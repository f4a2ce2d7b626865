import {
  ActionRefScope,
  MatchFieldMatchType as Kind,
  type MatchField,
  type Table,
} from '../../../src/p4runtime/generated/p4info';
import * as p4 from '../../../src/p4runtime/generated/p4runtime';
import type { Init } from '../../../src/p4runtime/protobuf';
import { type Dice, pack, times } from './dice';
import { CPU_PORT, type Scenario } from './scenario';

export const { INSERT, MODIFY, DELETE } = p4.UpdateType;
const { DEFAULT_ONLY } = ActionRefScope;
type Update = Init<p4.Update>;

/** A value for a key field or action parameter. Traffic draws on the same few, so that it hits. */
export type Values = (name: string, width: number, owner: string) => bigint | number;

/** The part of each counter or meter array that is written and read. */
const CELLS = 40;

/** Makes up entities from a P4Info. */
export class Entities {
  private readonly written: p4.TableEntry[] = [];
  private priorities = 0;

  constructor(
    private readonly scenario: Scenario,
    private readonly dice: Dice,
    private readonly values: Values,
    private readonly instances: number[],
  ) {}

  get p4info() {
    return this.scenario.pipeline.p4info;
  }

  action(table: Table): Init<p4.Action> {
    const usable = table.actionRefs.filter(
      ({ scope }) => scope !== DEFAULT_ONLY || this.dice.chance(0.05),
    );
    const { id } = this.dice.pick(usable.length ? usable : table.actionRefs);
    const { params, preamble } = this.p4info.actions.find((each) => each.preamble!.id === id)!;
    return {
      actionId: id,
      params: params.map(({ id: paramId, name, bitwidth }) => ({
        paramId,
        value: pack([this.values(name, bitwidth, preamble!.name), bitwidth]),
      })),
    };
  }

  entry(table: Table): p4.TableEntry {
    const { dice } = this;
    const ranked = table.matchFields.some(({ matchType }) => matchType! >= Kind.TERNARY);
    const indirect = {
      [dice.pick(['actionProfileMemberId', 'actionProfileGroupId'])]: 1 + dice.below(4),
    };
    const metered = this.p4info.directMeters.some(
      (each) => each.directTableId === table.preamble!.id,
    );
    const entry = {
      // Without a config, BMv2 gives a new entry the meter of one that was deleted.
      meterConfig: metered ? { cburst: 20, pburst: 40 } : undefined,
      tableId: table.preamble!.id,
      match: table.matchFields.flatMap((field) => this.match(field, table)),
      // Which of two equal priorities wins is not defined.
      priority: ranked ? 1 + 1000 * dice.below(50) + this.priorities++ : 0,
      action: table.implementationId ? indirect : { action: this.action(table) },
      metadata: dice.chance(0.1) ? dice.bytes(3) : undefined,
    };
    return p4.TableEntry.decode(p4.TableEntry.encode(entry));
  }

  /** Inserts into a table, and changes and deletes some of what was offered to it before. */
  churn(table: Table, count: number) {
    const { dice } = this;
    const updates = times(count, (): Update => {
      const tableEntry = this.entry(table);
      const earlier = this.written.filter(({ tableId }) => tableId === tableEntry.tableId);
      if (earlier.length === 0 || dice.chance(0.75)) {
        this.written.push(tableEntry);
        return { type: INSERT, entity: { tableEntry } };
      }
      const { match, priority } = dice.pick(earlier);
      const type = dice.pick([MODIFY, MODIFY, DELETE, INSERT]);
      return { type, entity: { tableEntry: { ...tableEntry, match, priority } } };
    });
    this.scenario.write(table.preamble!.alias, updates);
  }

  /** Gives most of a table's entries the action whose turn it is, so that each gets to run. */
  favour(table: Table, turn: number) {
    const usable = table.actionRefs.filter(({ scope }) => scope !== DEFAULT_ONLY);
    const narrowed = { ...table, actionRefs: [usable[turn % usable.length]!] };
    const updates = this.written
      .filter(({ tableId }) => tableId === table.preamble!.id && this.dice.chance(0.8))
      .map((entry) => ({ ...entry, action: { action: this.action(narrowed) } }))
      .map((tableEntry) => ({ type: MODIFY, entity: { tableEntry } }));
    if (usable.length > 1) this.scenario.write(table.preamble!.alias, updates);
  }

  someEntry(): p4.TableEntry {
    return this.dice.pick(this.written);
  }

  replicas(): Init<p4.Replica>[] {
    return times(this.dice.below(5), () => ({
      egressPort: 1 + this.dice.below(4),
      instance: this.dice.pick(this.instances),
    }));
  }

  churnGroups(count: number) {
    const updates = times(2 * count, (index): Update => {
      const multicastGroupEntry = { multicastGroupId: 1 + (index >> 1), replicas: this.replicas() };
      const type = index % 2 === 0 ? INSERT : this.dice.pick([MODIFY, MODIFY, MODIFY, DELETE]);
      return { type, entity: { packetReplicationEngineEntry: { multicastGroupEntry } } };
    });
    this.scenario.write('groups', updates);
  }

  addSession(sessionId: number, replicas: Init<p4.Replica>[] = [{ egressPort: CPU_PORT }]) {
    const entity = { packetReplicationEngineEntry: { cloneSessionEntry: { sessionId, replicas } } };
    this.scenario.write('session', [{ type: INSERT, entity }]);
  }

  /** With rates of 0 a meter's colours do not depend on time. */
  meterConfig(unit = 1): Init<p4.MeterConfig> | undefined {
    const cburst = unit * this.dice.below(4);
    return this.dice.chance(0.3)
      ? undefined
      : { cburst, pburst: cburst + unit * this.dice.below(4) };
  }

  churnMeters(count: number) {
    for (const { preamble, size, spec } of this.p4info.meters) {
      const updates = times(count, (): Update => {
        const index = { index: this.dice.below(Math.min(size, CELLS)) };
        const config = this.meterConfig(spec!.unit === 1 ? 150 : 1);
        return { type: MODIFY, entity: { meterEntry: { meterId: preamble!.id, index, config } } };
      });
      this.scenario.write(preamble!.alias, updates);
    }
  }

  readAll() {
    const { scenario, p4info } = this;
    const cells = (size: number) =>
      size <= CELLS ? [undefined] : times(CELLS, (index) => ({ index }));
    for (const { preamble } of p4info.tables) {
      const tableEntry = { tableId: preamble!.id, counterData: {}, meterConfig: {} };
      scenario.read(preamble!.alias, { tableEntry });
    }
    for (const { preamble, size } of p4info.counters) {
      const all = cells(size).map((index) => ({
        counterEntry: { counterId: preamble!.id, index },
      }));
      scenario.read(preamble!.alias, ...all);
    }
    for (const { preamble, size } of p4info.meters) {
      const all = cells(size).map((index) => ({ meterEntry: { meterId: preamble!.id, index } }));
      scenario.read(preamble!.alias, ...all);
    }
    scenario.read('groups', { packetReplicationEngineEntry: { multicastGroupEntry: {} } });
    scenario.read('sessions', { packetReplicationEngineEntry: { cloneSessionEntry: {} } });
  }

  private match(
    { id, name, bitwidth, matchType }: MatchField,
    table: Table,
  ): Init<p4.FieldMatch>[] {
    const { dice } = this;
    const draw = () => BigInt(this.values(name, bitwidth, table.preamble!.name));
    const bytes = (value: bigint) => pack([value, bitwidth]);
    const [fieldId, value] = [id, draw()];
    if (matchType === Kind.EXACT) return [{ fieldId, exact: { value: bytes(value) } }];
    if (dice.chance(matchType === Kind.LPM ? 0.04 : 0.4)) return [];
    if (matchType === Kind.OPTIONAL) return [{ fieldId, optional: { value: bytes(value) } }];
    if (matchType === Kind.RANGE) {
      const [low, high] = [value, draw()].sort((a, b) => Number(a - b)).map(bytes);
      return [{ fieldId, range: { low, high } }];
    }
    if (matchType === Kind.TERNARY) {
      const mask = dice.edgy(bitwidth);
      return [{ fieldId, ternary: { value: bytes(value & mask), mask: bytes(mask) } }];
    }
    const spare = dice.pick([0, 0, 1, 8, dice.below(bitwidth)]);
    const prefix = bytes((value >> BigInt(spare)) << BigInt(spare));
    return [{ fieldId, lpm: { value: prefix, prefixLen: bitwidth - spare } }];
  }
}
