import type { Address } from '../../../core/address';
import type { InterfaceId } from '../../../core/interface';
import type { InterfaceSet } from '../../../core/interface-set';
import type { LocalMembers, SourceInterest } from '../../../core/local-members';
import type { Tib } from './tib';
import { RptState } from './tree';

const toggled = (set: InterfaceSet, id: InterfaceId, present: boolean): InterfaceSet =>
  present ? set.with(id) : set.without(id);

/** Records local members in the trees, on every interface: the DR may change at any time. */
export class Members implements LocalMembers {
  /** Interest refused at the channel limit. Membership tells us once only, and has its own limit. */
  private readonly waiting = new Map<string, () => void>();

  constructor(private readonly tib: Tib) {}

  anySource(id: InterfaceId, group: Address, wanted: boolean): void {
    if (this.waiting.size > 0) this.waiting.delete(`${id} ${group}`);
    const star = wanted ? this.tib.star(group) : this.tib.groups.get(group)?.star;
    if (star) {
      star.members = toggled(star.members, id, wanted);
      this.tib.touch(star);
    } else if (wanted && this.tib.full) {
      this.waiting.set(`${id} ${group}`, () => this.anySource(id, group, wanted));
    }
  }

  source(id: InterfaceId, group: Address, source: Address, interest: SourceInterest): void {
    if (this.waiting.size > 0) this.waiting.delete(`${id} ${group} ${source}`);
    const sg = interest === 'none' ? this.tib.find(group, source) : this.tib.source(group, source);
    if (sg) {
      sg.members = toggled(sg.members, id, interest === 'include');
      if (interest === 'exclude') sg.rpt ??= new RptState();
      if (sg.rpt) sg.rpt.excludes = toggled(sg.rpt.excludes, id, interest === 'exclude');
      this.tib.touch(sg);
      // With no tree of its own, the source comes with the rest of its group.
      if (!sg.mode.sourceTrees) this.tib.touch(sg.parent.star!);
    } else if (interest !== 'none') {
      this.waiting.set(`${id} ${group} ${source}`, () => this.source(id, group, source, interest));
    }
  }

  admitWaiting(): void {
    for (const retry of this.waiting.values()) {
      if (this.tib.full) return;
      retry();
    }
  }
}
