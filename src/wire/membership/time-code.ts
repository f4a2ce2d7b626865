// The floating-point codes of RFC 9776 §4.1.1 and RFC 9777 §5.1.3: a flag bit, three bits of
// exponent, and the rest mantissa. Values below the flag bit stand for themselves.

export type CodeBits = 8 | 16;

export function decodeTimeCode(code: number, bits: CodeBits): number {
  if (code < 1 << (bits - 1)) return code;
  const implied = 1 << (bits - 4);
  const exponent = (code >> (bits - 4)) & 7;
  return ((code & (implied - 1)) | implied) << (exponent + 3);
}

/** The largest code that stands for no more than `value`. */
export function encodeTimeCode(value: number, bits: CodeBits): number {
  const flag = 1 << (bits - 1);
  const largest = (1 << bits) - 1;
  if (value < flag) return Math.floor(value);
  if (value >= decodeTimeCode(largest, bits)) return largest;
  const exponent = 32 - Math.clz32(value) - bits;
  const mantissa = (value >> (exponent + 3)) & ((1 << (bits - 4)) - 1);
  return flag | (exponent << (bits - 4)) | mantissa;
}
