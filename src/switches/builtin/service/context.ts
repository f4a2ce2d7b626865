import type { Clock } from '../../../core/clock';
import type { P4Info, Preamble } from '../../../p4runtime/generated/p4info';
import * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import { fitsIn, limbOf, limbsFor } from '../runtime/limbs';
import type { ProgramState } from '../runtime/state';
import { invalid, refuse, type Rules } from './rules';

export const { INSERT, MODIFY, DELETE } = p4.UpdateType;

export type Entities = Iterable<Init<p4.Entity>>;

export interface MulticastCapacity {
  /** Multicast groups and clone sessions together. */
  readonly groups: number;
  /** Each distinct instance of each group takes one. */
  readonly nodes: number;
}

/** What the handlers of one loaded pipeline share. */
export interface Context {
  readonly rules: Rules;
  readonly capacity: MulticastCapacity;
  readonly p4info: P4Info;
  readonly state: ProgramState;
  /** Its timers stop when the pipeline is replaced. */
  readonly clock: Clock;
  /** Since the switch started. */
  microseconds(): number;
  /** Sends to the primary controller, if there is one. */
  notify(message: Init<p4.StreamMessageResponse>): void;
}

/** Objects of P4Info by id. */
export class Index<T> extends Map<number, T> {
  constructor(private readonly kind: string) {
    super();
  }

  static of<Info extends { preamble?: Preamble }, T>(
    kind: string,
    infos: readonly Info[],
    make: (info: Info, name: string) => T,
  ): Index<T> {
    const index = new Index<T>(kind);
    for (const info of infos)
      index.set(info.preamble?.id ?? 0, make(info, info.preamble?.name ?? ''));
    return index;
  }

  need(id: number): T {
    return this.get(id) ?? invalid(`No ${this.kind} has id ${id}`);
  }

  /** For a read, in which 0 means all. */
  select(id: number): Iterable<T> {
    return id === 0 ? this.values() : [this.need(id)];
  }
}

export function mismatch(what: string): never {
  return invalid(`P4Info does not match the device config at ${what}`);
}

export const named = <T extends { name: string }>(specs: readonly T[], name: string): T =>
  specs.find((spec) => spec.name === name) ?? mismatch(name);

/** Puts the limbs of a value in `limbs`, from `offset` on. */
export function readValue(
  bytes: Uint8Array,
  width: number,
  limbs: number[] = [],
  offset = 0,
): number[] {
  if (!fitsIn(bytes, width)) invalid(`A value does not fit in ${width} bits`);
  for (let i = 0; i < limbsFor(width); i++) limbs[offset + i] = limbOf(bytes, i);
  return limbs;
}

export function checkType(type: number): void {
  if (type < INSERT || type > DELETE) invalid('The update type must be INSERT, MODIFY or DELETE');
}

/** INSERT needs the object to be absent, and the others need it to be there. */
export function checkPresence(type: number, present: boolean, what: string): void {
  checkType(type);
  if (type === INSERT && present) refuse(Code.ALREADY_EXISTS, `${what} already exists`);
  if (type !== INSERT && !present) refuse(Code.NOT_FOUND, `${what} does not exist`);
}
