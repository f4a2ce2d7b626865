import { type Block, type Code, join, js, ProgramError, times } from './code';

export const ZERO = js`0`;
const SAFE = BigInt(Number.MAX_SAFE_INTEGER);

const bitLength = (value: bigint): number =>
  value < 0n ? bitLength(~value) : value === 0n ? 0 : value.toString(2).length;

export const ones = (width: number): bigint => (1n << BigInt(width)) - 1n;

export const isSafe = (low: bigint, high: bigint): boolean => low >= -SAFE && high <= SAFE;

export function parseHex(text: unknown): bigint {
  const match = typeof text === 'string' && /^(-?)(?:0x)?([0-9a-f]{1,4096})$/i.exec(text);
  if (!match) throw new ProgramError(`${JSON.stringify(text)} is not a hexadecimal number`);
  return match[1] ? -BigInt(`0x${match[2]}`) : BigInt(`0x${match[2]}`);
}

/** How to compute a value. One form is enough: the others are derived from it. */
interface Forms {
  limb?(index: number): Code;
  number?(): Code;
  big?(): Code;
}

/**
 * An integer of unlimited precision, as BMv2 computes it. Its known range lets the generated code
 * use 32-bit limbs or plain numbers. Code is emitted on demand, so limbs that an assignment
 * truncates are never computed.
 */
export class Value {
  private readonly limbs: Code[] = [];
  private asNumber?: Code;
  private asBig?: Code;

  constructor(
    readonly block: Block,
    readonly low: bigint,
    readonly high: bigint,
    private readonly forms: Forms,
  ) {}

  static of(block: Block, value: bigint): Value {
    return new Value(block, value, value, {
      limb: (index) => js`${Number(BigInt.asIntN(32, value >> BigInt(32 * index)))}`,
      number: () => js`${Number(value)}`,
    });
  }

  static unsigned(block: Block, width: number, limb: (index: number) => Code): Value {
    return new Value(block, 0n, ones(width), { limb });
  }

  get safe(): boolean {
    return isSafe(this.low, this.high);
  }

  get signed(): boolean {
    return this.low < 0n;
  }

  /** Bits that it needs, without a sign. */
  get bits(): number {
    return Math.max(bitLength(this.low), bitLength(this.high));
  }

  /** Limbs that it needs, with its sign if it can have one. */
  get size(): number {
    return Math.max(1, Math.ceil((this.bits + (this.signed ? 1 : 0)) / 32));
  }

  /** 32 bits of its two's complement as an int32; limb 0 is the least significant. */
  limb(index: number): Code {
    if (index >= this.size) return this.signed ? js`(${this.limb(this.size - 1)} >> 31)` : ZERO;
    return (this.limbs[index] ??= this.block.constant(this.computeLimb(index)));
  }

  /** Exact if `safe`, and otherwise rounded. */
  number(): Code {
    return (this.asNumber ??= this.block.constant(this.computeNumber()));
  }

  big(): Code {
    return (this.asBig ??= this.block.constant(
      this.forms.big?.() ?? this.sum((limb, index) => js`(BigInt(${limb}) << ${32 * index}n)`),
    ));
  }

  private computeLimb(index: number): Code {
    const { limb, number } = this.forms;
    if (limb) return limb(index);
    if (!number) return js`Number(BigInt.asIntN(32, ${this.big()} >> ${32 * index}n))`;
    return index === 0 ? js`${this.number()} | 0` : js`Math.floor(${this.number()} / 2 ** 32) | 0`;
  }

  private computeNumber(): Code {
    if (this.forms.number && this.safe) return this.forms.number();
    return this.sum((limb, index) => (index === 0 ? limb : js`${limb} * 2 ** ${32 * index}`));
  }

  private sum(term: (limb: Code, index: number) => Code): Code {
    const terms = times(this.size, (index) => {
      const isSignedTop = index === this.size - 1 && (this.signed || this.bits % 32 !== 0);
      return term(isSignedTop ? this.limb(index) : js`(${this.limb(index)} >>> 0)`, index);
    });
    return join(terms, js` + `);
  }
}
