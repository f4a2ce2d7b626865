import type { Timer } from '../../../core/clock';
import type { Action, DirectCounter, Table } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import { Entry, type EntryExtras, type MatchTable, NO_CALL } from '../runtime/match-table';
import type { Call, Match } from '../runtime/program';
import { ActionCodec } from './actions';
import { counterData, type Counts, writtenCounts, writtenMeter } from './cells';
import {
  checkPresence,
  checkType,
  type Context,
  DELETE,
  type Entities,
  type Index,
  INSERT,
  MODIFY,
  named,
} from './context';
import { KeyCodec } from './match';
import type { Profile, Target } from './profiles';
import { invalid, refuse } from './rules';

const SWEEP_MS = 1000;

/** An update that has passed its checks. */
interface Change {
  readonly call: Call;
  readonly extras: EntryExtras | undefined;
  readonly counts: Partial<Counts> | undefined;
}

const targetOf = (entry: Entry): Target | undefined => entry.extras?.target as Target | undefined;

/** P4Runtime's view of one table, with its direct counter and meter. */
export class TableHandler {
  readonly actions: ActionCodec;
  private readonly id: number;
  private readonly table: MatchTable;
  private readonly keys: KeyCodec;
  private readonly counter: DirectCounter | undefined;
  private readonly hasMeter: boolean;
  private readonly defaultEntry = new Entry([], [], undefined, 0, 0);
  private readonly sweep: Timer;
  private reportedIdle = new Set<Entry>();

  constructor(
    private readonly context: Context,
    private readonly info: Table,
    actions: Index<Action>,
    private readonly profile: Profile | undefined,
  ) {
    const { p4info, state, rules, clock } = context;
    const spec = named(state.program.tables, info.preamble!.name);
    this.id = info.preamble!.id;
    this.table = state.tables[spec.index]!;
    this.keys = new KeyCodec(info, spec, rules);
    this.actions = new ActionCodec(info, spec, actions);
    this.counter = p4info.directCounters.find(({ directTableId }) => directTableId === this.id);
    this.hasMeter = p4info.directMeters.some(({ directTableId }) => directTableId === this.id);
    this.table.defaultCall = Object.assign(this.defaultEntry, this.table.defaultCall);
    this.sweep = clock.timer(() => this.reportIdle());
  }

  write(type: number, update: p4.TableEntry): void {
    if (update.timeSinceLastHit) invalid('time_since_last_hit cannot be written');
    checkType(type);
    if (update.isDefaultAction) return this.writeDefault(type, update);
    const { table } = this;
    const { rules } = this.context;
    const match = this.keys.decode(update);
    const change = type === DELETE ? undefined : this.check(update);
    const entry = this.findWritable(match);
    checkPresence(type, entry !== undefined, 'The entry');
    if (!change) {
      this.retarget(entry!, undefined);
      return table.delete(entry!);
    }
    if (type === INSERT && table.spec.entries.length > 0) {
      refuse(rules.targetError, `${table.spec.name} has constant entries`);
    }
    if (type === INSERT && table.size >= table.spec.size) {
      refuse(rules.full, `${table.spec.name} is full, with ${table.size} entries`);
    }
    if (table.spec.keys.length === 0) refuse(rules.targetError, `${table.spec.name} has no key`);
    this.apply(entry ?? table.insert(match), change);
  }

  *read(request: p4.TableEntry): Entities {
    const { timeSinceLastHit, isDefaultAction, meterConfig, counterData: counted } = request;
    if (timeSinceLastHit && (isDefaultAction || !this.info.idleTimeoutBehavior)) {
      invalid('These entries have no idle timeout');
    }
    for (const entry of isDefaultAction ? [this.defaultEntry] : this.select(request)) {
      const { meter, metadata, controllerMetadata, idleTimeoutNs, lastHit } = entry.extras ?? {};
      const action = this.actions.encode(entry);
      const idleUs = lastHit === undefined ? 0 : this.context.microseconds() - lastHit;
      const tableEntry: Init<p4.TableEntry> = {
        tableId: this.id,
        match: isDefaultAction ? [] : this.keys.encode(entry),
        priority: entry.priority,
        isDefaultAction,
        action: action ? { action } : targetOf(entry)?.reference,
        counterData: counted && this.counter && !isDefaultAction ? counterData(entry) : undefined,
        meterConfig: meterConfig && !isDefaultAction ? meter?.rates : undefined,
        metadata,
        controllerMetadata,
        idleTimeoutNs,
        timeSinceLastHit: timeSinceLastHit && {
          elapsedNs: Math.min(1000 * idleUs, idleTimeoutNs ?? 0),
        },
      };
      yield { tableEntry };
    }
  }

  writeCounter(type: number, key: p4.TableEntry, data: p4.CounterData | undefined): void {
    const entry = this.owner(key);
    Object.assign(entry, writtenCounts(type, this.needCounter().spec, data));
  }

  *readCounters(key: p4.TableEntry): Entities {
    this.needCounter();
    if (this.context.rules.stratum && key.match.length === 0) {
      invalid('Stratum reads one direct counter at a time: read the table with counter_data');
    }
    for (const [entry, tableEntry] of this.owners(key)) {
      yield { directCounterEntry: { tableEntry, data: counterData(entry) } };
    }
  }

  writeMeter(type: number, key: p4.TableEntry, config: p4.MeterConfig | undefined): void {
    this.needMeter();
    const entry = this.owner(key);
    (entry.extras ??= {}).meter = writtenMeter(type, config, this.context.rules);
  }

  *readMeters(key: p4.TableEntry): Entities {
    this.needMeter();
    for (const [entry, tableEntry] of this.owners(key)) {
      yield { directMeterEntry: { tableEntry, config: entry.extras?.meter?.rates } };
    }
  }

  private writeDefault(type: number, update: p4.TableEntry): void {
    if (type !== MODIFY) invalid('The default entry can only be modified');
    if (update.match.length || update.priority) invalid('The default entry has no key');
    if (this.profile) invalid('The default entry of an indirect table cannot be set');
    if (this.info.constDefaultActionId) refuse(Code.PERMISSION_DENIED, 'The default is constant');
    const call = this.table.spec.defaultCall ?? NO_CALL;
    const reset = { call, extras: undefined, counts: undefined };
    this.apply(this.defaultEntry, update.action ? this.check(update) : reset);
  }

  private check(update: p4.TableEntry): Change {
    const { action, meterConfig, counterData: data, metadata, controllerMetadata } = update;
    const { rules } = this.context;
    if (!action) invalid('The entry needs an action');
    if (Boolean(this.profile) === Boolean(action.action)) {
      invalid(`The table takes ${this.profile ? 'a member or a group' : 'an action'}`);
    }
    let extras: EntryExtras | undefined;
    const use = update.isDefaultAction ? 'default' : 'entry';
    const call = this.profile ? NO_CALL : this.actions.decode(action.action!, use);
    if (this.profile) extras = { target: this.profile.target(action) };
    if (meterConfig) {
      this.needMeter();
      extras = { ...extras, meter: writtenMeter(MODIFY, meterConfig, rules) };
    }
    const counts = data && writtenCounts(MODIFY, this.needCounter().spec, data);
    // Stratum neither stores nor checks the rest.
    if (rules.stratum) return { call, extras, counts };
    const { idleTimeoutNs } = update;
    if (idleTimeoutNs < 0 || (idleTimeoutNs > 0 && !this.info.idleTimeoutBehavior)) {
      invalid('The table does not support this idle timeout');
    }
    if (idleTimeoutNs) extras = { ...extras, idleTimeoutNs, lastHit: this.context.microseconds() };
    if (metadata.length || controllerMetadata) {
      extras = { ...extras, metadata: Uint8Array.from(metadata), controllerMetadata };
    }
    return { call, extras, counts };
  }

  private apply(entry: Entry, { call, extras, counts }: Change): void {
    const meter = entry.extras?.meter;
    this.retarget(entry, extras?.target as Target | undefined);
    entry.action = call.action;
    entry.data = call.data;
    entry.extras = meter ? { meter, ...extras } : extras;
    if (counts) Object.assign(entry, counts);
    if (extras?.idleTimeoutNs && !this.sweep.running) this.sweep.start(SWEEP_MS);
  }

  private retarget(entry: Entry, target: Target | undefined): void {
    const old = targetOf(entry);
    if (old) old.users--;
    if (target) target.users++;
  }

  /** PI does not know a table's constant entries by their keys. */
  private findWritable(match: Match): Entry | undefined {
    return this.table.spec.entries.length > 0 ? undefined : this.table.find(match);
  }

  private select(request: p4.TableEntry): Iterable<Entry> {
    if (request.match.length === 0) return this.table.entries();
    const entry = this.table.find(this.keys.decode(request));
    if (!entry && this.context.rules.stratum) refuse(Code.NOT_FOUND, 'The entry does not exist');
    return entry ? [entry] : [];
  }

  /** The entry whose direct counter or meter `key` names. */
  private owner(key: p4.TableEntry): Entry {
    const { rules } = this.context;
    if (key.isDefaultAction) refuse(rules.targetError, 'The default entry has no direct resources');
    const code = rules.stratum ? Code.NOT_FOUND : Code.INVALID_ARGUMENT;
    return this.findWritable(this.keys.decode(key)) ?? refuse(code, 'The entry does not exist');
  }

  private *owners(key: p4.TableEntry): Generator<[Entry, Init<p4.TableEntry>]> {
    if (key.match.length || key.isDefaultAction) yield [this.owner(key), key];
    else for (const entry of this.table.entries()) yield [entry, this.keyOf(entry)];
  }

  private keyOf(entry: Entry): Init<p4.TableEntry> {
    return { tableId: this.id, match: this.keys.encode(entry), priority: entry.priority };
  }

  private needCounter(): DirectCounter {
    return this.counter ?? invalid('The table has no direct counter');
  }

  private needMeter(): void {
    if (this.context.rules.stratum) refuse(Code.UNIMPLEMENTED, 'Stratum has no direct meters');
    if (!this.hasMeter) invalid('The table has no direct meter');
  }

  /** As in BMv2, an entry that stays idle is reported at every second sweep. */
  private reportIdle(): void {
    const now = this.context.microseconds();
    const timed = [...this.table.entries()].filter(({ extras }) => extras?.idleTimeoutNs);
    const idle = timed
      .filter(({ extras }) => 1000 * (now - extras!.lastHit!) >= extras!.idleTimeoutNs!)
      .filter((entry) => !this.reportedIdle.has(entry));
    this.reportedIdle = new Set(idle);
    if (timed.length > 0) this.sweep.start(SWEEP_MS);
    if (idle.length === 0) return;
    const tableEntry = idle.map((entry) => {
      const { idleTimeoutNs, controllerMetadata } = entry.extras!;
      return { ...this.keyOf(entry), idleTimeoutNs, controllerMetadata };
    });
    this.context.notify({ idleTimeoutNotification: { tableEntry, timestamp: 1000 * now } });
  }
}
