import {
  type Address,
  type FlowView,
  type InterfaceView,
  type NeighborView,
  addressBits,
  addressFromBigInt,
  compareAddresses,
  familyOf,
  inAny,
  unspecified,
  type GdrList,
  drlbOptions,
} from '../api';
import { Deputies } from './deputies';
import { moduloHash } from './hash';
import type { Reach } from './reach';
import type { DrlbSettings } from './settings';

const HISTORY = 16;

/** A change in who forwards what. */
export type Switchover = {
  /** ISO 8601 */
  readonly time: string;
  readonly cause: string;
  readonly candidates: readonly Address[];
};

/** RFC 8775 §4.1, §5.4: the list that we announce as DR. */
function ownList(link: InterfaceView, settings: DrlbSettings): GdrList | undefined {
  const { family } = link;
  const allowed = (neighbor: NeighborView): boolean =>
    !settings.candidates ||
    [
      neighbor.address,
      ...neighbor.secondaryAddresses,
      drlbOptions.candidateAddress(neighbor, 4),
    ].some((address) => inAny(settings.candidates, address));
  const descending = (a: Address, b: Address): number => compareAddresses(b, a);
  const others = [...link.neighbors.values()]
    .filter(
      (each) =>
        drlbOptions.algorithmOf(each) === drlbOptions.MODULO &&
        each.hello.drPriority === link.drPriority,
    )
    .filter(allowed)
    .map((neighbor) => drlbOptions.candidateAddress(neighbor, family))
    .sort(descending);
  const own =
    settings.includeSelf && !link.drained ? [drlbOptions.candidateAddress(link, family)] : [];
  const candidates = [...new Set([...own, ...others])]
    .slice(0, settings.maxCandidates)
    .sort(descending);
  if (candidates.length === 0) return undefined;
  const allOnes = addressFromBigInt((1n << BigInt(addressBits(family))) - 1n, family);
  const ours = (mask: Address): boolean => familyOf(mask) === family;
  return {
    groupMask: settings.groupMask?.find(ours) ?? allOnes,
    sourceMask: settings.sourceMask?.find(ours) ?? allOnes,
    rpMask: settings.rpMask?.find(ours) ?? unspecified(family),
    candidates,
  };
}

/** Who is GDR for what, on one link in one family. */
export class Lan {
  /** The list in force. With none, the DR forwards everything. */
  list: GdrList | undefined;
  /** How a list names us. */
  self: Address;
  /** Oldest first. */
  readonly switchovers: Switchover[] = [];
  readonly deputies: Deputies;
  private hash: ReturnType<typeof moduloHash> | undefined;
  /** PIM asks about one flow many times in a row. */
  private last: { flow: FlowView; rp: Address | undefined; gdr: Address | undefined } | undefined;

  constructor(
    readonly link: InterfaceView,
    readonly reach: Reach,
    /** The flows that the link's hosts have joined. */
    private readonly flows: () => readonly FlowView[],
  ) {
    this.deputies = new Deputies(link);
    this.self = drlbOptions.candidateAddress(link, link.family);
  }

  /** §5.6. Says whether any flow may now have another GDR. */
  review(settings: DrlbSettings | undefined): boolean {
    const { link } = this;
    const list = settings && (link.amDr ? ownList(link, settings) : drlbOptions.receivedList(link));
    const self = drlbOptions.candidateAddress(link, link.family);
    const deputized = this.deputies.review(list, this.reach.unreachable, (candidate) =>
      this.flows().filter((flow) => this.forwarder(flow) === candidate),
    );
    const same = self === this.self && JSON.stringify(list) === JSON.stringify(this.list);
    if (same && !deputized) return false;
    this.self = self;
    this.list = list;
    this.hash = list && moduloHash(list);
    this.last = undefined;
    return true;
  }

  record(time: string, cause: string): void {
    this.switchovers.push({ time, cause, candidates: this.list?.candidates ?? [] });
    if (this.switchovers.length > HISTORY) this.switchovers.shift();
  }

  /** Undefined where the flow is left to the DR, or in BIDIR to the DF. */
  gdr(flow: FlowView): Address | undefined {
    if (!this.hash || !flow.mode.asserts) return undefined;
    const rp = flow.rp?.address;
    if (this.last?.flow !== flow || this.last.rp !== rp) {
      const source = flow.ssm ? flow.source : undefined;
      const hashed = this.hash({ group: flow.group, source, rp });
      this.last = { flow, rp, gdr: hashed && this.deputies.gdr(flow, hashed, this.list!) };
    }
    return this.last.gdr;
  }

  /** The GDR, or else the DR, as a list would name it. */
  forwarder(flow: FlowView): Address {
    const { link } = this;
    return (
      this.gdr(flow) ??
      drlbOptions.candidateAddress(link.neighbors.get(link.dr) ?? link, link.family)
    );
  }

  /** Whether the flow is ours by rights. `otherwise` is the answer with no load balancing. */
  isOurs(flow: FlowView, otherwise: boolean = this.link.amDr): boolean {
    const gdr = this.gdr(flow);
    return gdr === undefined ? otherwise : gdr === this.self;
  }
}
