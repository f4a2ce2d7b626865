import type * as p4 from '../../../p4runtime/generated/p4runtime';
import { Code } from '../../../p4runtime/status';
import { Arrays } from './arrays';
import { type Context, type Entities, Index } from './context';
import { Digest } from './digests';
import { Profile } from './profiles';
import { Replication } from './replication';
import { invalid, refuse } from './rules';
import { TableHandler } from './table';

function refuseOther({ valueSetEntry, externEntry }: p4.Entity): never {
  if (valueSetEntry || externEntry) refuse(Code.UNIMPLEMENTED, 'No value sets and no externs');
  return refuse(Code.UNKNOWN, 'The entity is empty');
}

/** Every entity of one loaded pipeline. */
export class SwitchEntities {
  readonly digests: Index<Digest>;
  private readonly tables: Index<TableHandler>;
  private readonly profiles: Index<Profile>;
  private readonly arrays: Arrays;
  private readonly replication: Replication;

  constructor(private readonly context: Context) {
    const { p4info, rules } = context;
    const actions = Index.of('action', p4info.actions, (action) => action);
    this.profiles = Index.of(
      'action profile',
      p4info.actionProfiles,
      (info) => new Profile(info, () => this.tables.need(info.tableIds[0] ?? 0).actions, rules),
    );
    this.tables = Index.of(
      'table',
      p4info.tables,
      (info) => new TableHandler(context, info, actions, this.profiles.get(info.implementationId)),
    );
    this.digests = Index.of(
      'digest',
      p4info.digests,
      ({ typeSpec }, name) => new Digest(context, name, !typeSpec?.bitstring),
    );
    this.arrays = new Arrays(context);
    this.replication = new Replication(context);
  }

  write(type: number, entity: p4.Entity): void {
    const { tableEntry, directCounterEntry, directMeterEntry, digestEntry } = entity;
    const { actionProfileMember: member, actionProfileGroup: group } = entity;
    if (tableEntry) this.tables.need(tableEntry.tableId).write(type, tableEntry);
    else if (entity.packetReplicationEngineEntry) {
      this.replication.write(type, entity.packetReplicationEngineEntry);
    } else if (entity.counterEntry) this.arrays.writeCounter(type, entity.counterEntry);
    else if (entity.meterEntry) this.arrays.writeMeter(type, entity.meterEntry);
    else if (entity.registerEntry) this.arrays.writeRegister(type, entity.registerEntry);
    else if (directCounterEntry) {
      const [table, key] = this.owner(directCounterEntry.tableEntry, false);
      table.writeCounter(type, key, directCounterEntry.data);
    } else if (directMeterEntry) {
      const [table, key] = this.owner(directMeterEntry.tableEntry, false);
      table.writeMeter(type, key, directMeterEntry.config);
    } else if (member) this.profiles.need(member.actionProfileId).writeMember(type, member);
    else if (group) this.profiles.need(group.actionProfileId).writeGroup(type, group);
    else if (digestEntry) this.digest(digestEntry.digestId).write(type, digestEntry);
    else refuseOther(entity);
  }

  *read(entity: p4.Entity): Entities {
    const { tableEntry, directCounterEntry, directMeterEntry, digestEntry } = entity;
    const { actionProfileMember: member, actionProfileGroup: group } = entity;
    if (tableEntry) {
      this.checkWildcard(tableEntry);
      for (const table of this.tables.select(tableEntry.tableId)) yield* table.read(tableEntry);
    } else if (entity.packetReplicationEngineEntry) {
      yield* this.replication.read(entity.packetReplicationEngineEntry);
    } else if (entity.counterEntry) yield* this.arrays.readCounters(entity.counterEntry);
    else if (entity.meterEntry) yield* this.arrays.readMeters(entity.meterEntry);
    else if (entity.registerEntry) yield* this.arrays.readRegisters(entity.registerEntry);
    else if (directCounterEntry) {
      const [table, key] = this.owner(directCounterEntry.tableEntry, true);
      yield* table.readCounters(key);
    } else if (directMeterEntry) {
      const [table, key] = this.owner(directMeterEntry.tableEntry, true);
      yield* table.readMeters(key);
    } else if (member) {
      for (const profile of this.profiles.select(member.actionProfileId)) {
        yield* profile.readMembers(member.memberId);
      }
    } else if (group) {
      for (const profile of this.profiles.select(group.actionProfileId)) {
        yield* profile.readGroups(group.groupId);
      }
    } else if (digestEntry) {
      if (digestEntry.digestId === 0) refuse(Code.UNIMPLEMENTED, 'Read one digest at a time');
      yield* this.digest(digestEntry.digestId).read();
    } else refuseOther(entity);
  }

  private checkWildcard(entry: p4.TableEntry): void {
    if (!this.context.rules.stratum || entry.match.length > 0 || entry.isDefaultAction) return;
    if (entry.priority || entry.action || entry.metadata.length || entry.meterConfig) {
      invalid('Stratum takes no filter in a wildcard read');
    }
  }

  private owner(key: p4.TableEntry | undefined, reading: boolean): [TableHandler, p4.TableEntry] {
    if (!key) invalid('table_entry is missing');
    if (reading && key.tableId === 0) refuse(Code.UNIMPLEMENTED, 'Read one table at a time');
    return [this.tables.need(key.tableId), key];
  }

  private digest(id: number): Digest {
    return this.digests.get(id) ?? refuse(Code.NOT_FOUND, `No digest has id ${id}`);
  }
}
