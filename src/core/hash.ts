const FNV_OFFSET = 0x811c9dc5;
const FNV_PRIME = 0x01000193;

/** Spreads every input bit over the result. */
export function mix(value: number): number {
  value = Math.imul(value ^ (value >>> 16), 0x85ebca6b);
  value = Math.imul(value ^ (value >>> 13), 0xc2b2ae35);
  return (value ^ (value >>> 16)) >>> 0;
}

/** A 32-bit hash, for spreading load. Not for secrets. */
export function hashText(text: string, seed: number = FNV_OFFSET): number {
  for (let i = 0; i < text.length; i++) seed = Math.imul(seed ^ text.charCodeAt(i), FNV_PRIME);
  return mix(seed);
}

export function hashBytes(bytes: Uint8Array, seed: number = FNV_OFFSET): number {
  for (let i = 0; i < bytes.length; i++) seed = Math.imul(seed ^ bytes[i]!, FNV_PRIME);
  return mix(seed);
}
