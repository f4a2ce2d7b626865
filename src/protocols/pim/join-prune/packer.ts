import type { Family } from '../../../core/address';
import { ipHeaderSize } from '../../../wire/ip';
import type { EncodedGroup, EncodedSource, GroupSet } from '../../../wire/pim/messages';
import {
  MAX_COUNT,
  encodedSourceSize,
  groupSetHeaderSize,
  joinPruneHeaderSize,
} from '../../../wire/pim/sizes';

interface OpenSet extends GroupSet {
  readonly joins: EncodedSource[];
  readonly prunes: EncodedSource[];
}

/** Fills Join/Prune messages up to the MTU, RFC 7761 §4.9.5.2. */
export class JoinPrunePacker {
  private readonly capacity: number;
  private readonly setSize: number;
  private readonly entrySize: number;
  private room: number;
  private sets: OpenSet[] = [];
  private group: EncodedGroup | undefined;
  private open: OpenSet | undefined;

  constructor(
    family: Family,
    mtu: number,
    private readonly send: (sets: readonly GroupSet[]) => void,
  ) {
    this.room = this.capacity = mtu - ipHeaderSize(family) - joinPruneHeaderSize(family);
    this.setSize = groupSetHeaderSize(family);
    this.entrySize = encodedSourceSize(family);
  }

  startGroup(group: EncodedGroup): void {
    this.group = group;
    this.open = undefined;
  }

  add(entry: EncodedSource, join: boolean): void {
    const set = this.reserve(1);
    (join ? set.joins : set.prunes).push(entry);
  }

  /** A Join(*,G) and its (S,G,rpt) Prunes may not be split. Those that do not fit are left off the end. */
  addTogether(join: EncodedSource, prunes: readonly EncodedSource[]): void {
    const most = Math.floor((this.capacity - this.setSize) / this.entrySize) - 1;
    const fitting = prunes.slice(0, Math.max(0, most));
    const set = this.reserve(1 + fitting.length);
    set.joins.push(join);
    set.prunes.push(...fitting);
  }

  finish(): void {
    if (this.sets.length > 0) this.send(this.sets);
    this.sets = [];
    this.open = undefined;
    this.room = this.capacity;
  }

  private reserve(entries: number): OpenSet {
    const size = entries * this.entrySize;
    const fits = this.open
      ? size <= this.room
      : size + this.setSize <= this.room && this.sets.length < MAX_COUNT;
    if (!fits) this.finish();
    if (!this.open) {
      this.sets.push((this.open = { group: this.group!, joins: [], prunes: [] }));
      this.room -= this.setSize;
    }
    this.room -= size;
    return this.open;
  }
}
