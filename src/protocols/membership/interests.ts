import type { Address } from '../../core/address';
import type { InterfaceId } from '../../core/interface';
import type { LocalMembers, SourceInterest } from '../../core/local-members';
import type { Group } from './group';
import type { Source } from './source';

/** The static joins of one group. */
export interface StaticGroup {
  anySource: boolean;
  readonly sources: Set<Address>;
}

function combine(
  joins: StaticGroup | undefined,
  source: Address,
  hosts: SourceInterest,
): SourceInterest {
  if (joins?.sources.has(source)) return 'include';
  return joins?.anySource && hosts === 'exclude' ? 'none' : hosts;
}

/** Lays one link's static joins over what its hosts want, and tells PIM of each change. */
export class Interests {
  statics: ReadonlyMap<Address, StaticGroup> = new Map();

  constructor(
    private readonly members: LocalMembers,
    private readonly id: InterfaceId,
  ) {}

  anySource(group: Address, wanted: boolean): void {
    if (!this.statics.get(group)?.anySource) this.members.anySource(this.id, group, wanted);
  }

  source(group: Address, { address, interest }: Source, before: SourceInterest): void {
    const joins = this.statics.get(group);
    this.tell(group, address, combine(joins, address, before), combine(joins, address, interest));
  }

  setStatics(statics: ReadonlyMap<Address, StaticGroup>, groups: Map<Address, Group>): void {
    const previous = this.statics;
    this.statics = statics;
    for (const group of new Set([...previous.keys(), ...statics.keys()])) {
      const [before, after, record] = [previous.get(group), statics.get(group), groups.get(group)];
      const wanted = after?.anySource ?? false;
      if (record?.mode !== 'exclude' && wanted !== (before?.anySource ?? false))
        this.members.anySource(this.id, group, wanted);

      const hosts = new Map<Address, SourceInterest>();
      for (const source of [...(before?.sources ?? []), ...(after?.sources ?? [])])
        hosts.set(source, 'none');
      for (const { address, interest } of record?.publishedSources() ?? [])
        hosts.set(address, interest);
      for (const [source, interest] of hosts)
        this.tell(
          group,
          source,
          combine(before, source, interest),
          combine(after, source, interest),
        );
    }
  }

  private tell(group: Address, source: Address, was: SourceInterest, now: SourceInterest): void {
    if (was !== now) this.members.source(this.id, group, source, now);
  }
}
