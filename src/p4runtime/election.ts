import type { MasterArbitrationUpdate, Uint128 } from './generated/p4runtime';
import { Code } from './status';

export const toUint128 = (id: bigint): Uint128 => ({
  high: id >> 64n,
  low: BigInt.asUintN(64, id),
});
const fromUint128 = (id?: Uint128): bigint => (id ? (id.high << 64n) | id.low : 0n);

/** BMv2 serves 16 streams, so one of these ids is free. */
const JOIN_IDS = 17n;

/** `claim`: send the new `id`. `wait`: the message was older than our claim. */
export type Verdict = 'primary' | 'backup' | 'claim' | 'wait';

/**
 * Chooses election ids, by rules that work on BMv2 (the highest open stream is primary) and on
 * Stratum (only an id as high as any ever seen is).
 *
 * A controller joins with a small id, which disturbs nobody, and learns the highest. It acts only
 * under a claim: an id whose upper half is above every one seen. So no stream that is half dead,
 * and no write still on its way, can carry the id of the present primary.
 */
export class Election {
  id = 0n;
  private joinId = 1n;
  private collisions = 0;
  private highest = 0n;
  private lastClaim = -1n;
  private claiming = false;
  private mayDepose = false;

  constructor(
    private readonly standby: boolean,
    private readonly fixedId?: bigint,
  ) {}

  /** Starts on a new stream. */
  join(): void {
    this.id = this.fixedId ?? this.joinId;
    this.claiming = this.fixedId !== undefined;
    // Only once for each stream, or two controllers would depose each other for ever.
    this.mayDepose = !this.standby && !this.claiming;
  }

  /** The switch refused our id, perhaps as another has it. Says whether one is left to try. */
  collided(): boolean {
    this.joinId = (this.joinId % JOIN_IDS) + 1n;
    return this.fixedId === undefined && ++this.collisions < JOIN_IDS;
  }

  hear({ electionId, status }: MasterArbitrationUpdate): Verdict {
    const reported = fromUint128(electionId);
    const code = status?.code ?? Code.OK;
    this.collisions = 0;
    if (reported > this.highest) this.highest = reported;
    if (this.claiming && reported < this.id) return 'wait';
    if (code === Code.OK) return this.claiming ? 'primary' : this.claim();
    if (code === Code.NOT_FOUND || this.mayDepose) return this.claim();
    // The primary is our own last stream, which the switch has not yet seen die.
    if (reported === this.lastClaim && reported !== this.id) return this.claim();
    this.claiming = this.fixedId !== undefined;
    return 'backup';
  }

  claim(): 'claim' {
    const term = ((this.highest > this.id ? this.highest : this.id) >> 64n) + 1n;
    this.id = this.lastClaim = (term << 64n) | BigInt.asUintN(64, this.fixedId ?? this.joinId);
    this.claiming = true;
    this.mayDepose = false;
    return 'claim';
  }
}
