import type { ActionProfile } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import type { Call } from '../runtime/program';
import type { ActionCodec } from './actions';
import { checkPresence, DELETE, type Entities, INSERT } from './context';
import { invalid, refuse, type Rules } from './rules';

/** The sum of a group's weights, where neither P4Info nor the group gives a limit. */
const MAX_GROUP_SIZE = 65536;

/** What an entry of an indirect table points at. */
export interface Target {
  /** A member comes as many times as its weight. */
  calls: Call[];
  /** Entries and groups that point at it. */
  users: number;
  readonly reference: Init<p4.TableAction>;
}

interface Group extends Target {
  members: { memberId: number; weight: number }[];
  readonly maxSize: number;
}

/** One action profile or action selector. */
export class Profile {
  private readonly members = new Map<number, Target>();
  private readonly groups = new Map<number, Group>();

  constructor(
    private readonly info: ActionProfile,
    private readonly actions: () => ActionCodec,
    private readonly rules: Rules,
  ) {}

  target({ actionProfileMemberId: member, actionProfileGroupId: group }: p4.TableAction): Target {
    if (member === undefined && group === undefined) {
      refuse(Code.UNIMPLEMENTED, 'One-shot action sets are not supported: use members and groups');
    }
    const target = member === undefined ? this.groups.get(group!) : this.members.get(member);
    if (!target) invalid('No such member or group');
    return target.calls.length ? target : refuse(this.rules.targetError, 'The group is empty');
  }

  writeMember(type: number, { memberId, action }: p4.ActionProfileMember): void {
    const call =
      type === DELETE ? undefined : this.actions().decode(action ?? invalid('No action'), 'member');
    const member = this.members.get(memberId);
    checkPresence(type, member !== undefined, `Member ${memberId}`);
    if (!call) this.remove(this.members, memberId);
    else if (member) Object.assign(member.calls[0]!, call);
    else {
      if (this.members.size >= this.info.size) refuse(this.rules.full, 'The profile is full');
      const reference = { actionProfileMemberId: memberId };
      this.members.set(memberId, { calls: [call], users: 0, reference });
    }
  }

  writeGroup(type: number, { groupId, members, maxSize }: p4.ActionProfileGroup): void {
    const { withSelector, maxGroupSize } = this.info;
    checkPresence(type, this.groups.has(groupId), `Group ${groupId}`);
    const reference = { actionProfileGroupId: groupId };
    const empty: Group = { calls: [], users: 0, reference, members: [], maxSize };
    const group = this.groups.get(groupId) ?? empty;
    if (type === DELETE) {
      this.remove(this.groups, groupId);
      return this.setMembers(group, []);
    }
    if (!withSelector) refuse(this.rules.targetError, 'Only an action selector has groups');
    if (maxSize < 0 || (maxGroupSize > 0 && maxSize > maxGroupSize)) invalid('Bad max_size');
    if (type !== INSERT && maxSize && maxSize !== group.maxSize) invalid('max_size cannot change');
    if (members.some(({ weight }) => weight <= 0)) invalid('A weight must be positive');
    const size = members.reduce((sum, { weight }) => sum + weight, 0);
    if (size > Math.min(group.maxSize || maxGroupSize || Infinity, MAX_GROUP_SIZE)) {
      refuse(Code.RESOURCE_EXHAUSTED, 'The weights add up to more than the group can hold');
    }
    const ids = new Set(members.map(({ memberId }) => memberId));
    for (const id of ids) if (!this.members.has(id)) refuse(Code.NOT_FOUND, `No member ${id}`);
    if (ids.size < members.length) invalid('A member is repeated');
    this.setMembers(
      group,
      members.map(({ memberId, weight }) => ({ memberId, weight })),
    );
    this.groups.set(groupId, group);
  }

  *readMembers(wanted: number): Entities {
    const actionProfileId = this.info.preamble!.id;
    for (const [memberId, { calls }] of this.members) {
      if (wanted !== 0 && wanted !== memberId) continue;
      const action = this.actions().encode(calls[0]!);
      yield { actionProfileMember: { actionProfileId, memberId, action } };
    }
  }

  *readGroups(wanted: number): Entities {
    const actionProfileId = this.info.preamble!.id;
    for (const [groupId, { members, maxSize }] of this.groups) {
      if (wanted !== 0 && wanted !== groupId) continue;
      yield { actionProfileGroup: { actionProfileId, groupId, members, maxSize } };
    }
  }

  private setMembers(group: Group, members: Group['members']): void {
    for (const { memberId } of group.members) this.members.get(memberId)!.users--;
    group.members = members.sort((a, b) => a.memberId - b.memberId);
    group.calls = members.flatMap(({ memberId, weight }) => {
      const member = this.members.get(memberId)!;
      member.users++;
      return Array<Call>(weight).fill(member.calls[0]!);
    });
  }

  private remove(from: Map<number, Target>, id: number): void {
    if (from.get(id)!.users > 0) refuse(this.rules.targetError, `${id} is still in use`);
    from.delete(id);
  }
}
