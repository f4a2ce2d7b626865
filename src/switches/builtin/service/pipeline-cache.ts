import { memoized } from '../../../core/memoized';
import { P4Info } from '../../../p4runtime/generated/p4info';
import { BfPipelineConfig } from '../../../p4runtime/generated/stratum';
import { compileProgram } from '../compiler/compile';
import type { Program } from '../runtime/program';

const CACHE_SIZE = 8;

/** What switches that were given the same pipeline share. */
export interface CompiledPipeline {
  readonly p4info: P4Info;
  readonly deviceConfig: Uint8Array;
  readonly program: Program;
}

/** The one used last comes first. */
let cache: (CompiledPipeline & { readonly encodedInfo: Uint8Array })[] = [];

const encode = memoized(P4Info.encode, 1);

const same = (a: Uint8Array, b: Uint8Array): boolean => Buffer.compare(a, b) === 0;

/** A Stratum device config may carry the JSON in the place of the chip's binary. */
function programText(deviceConfig: Uint8Array): string {
  const text = Buffer.from(deviceConfig).toString();
  if (/^\s*\{\s*"/.test(text)) return text;
  try {
    return Buffer.from(BfPipelineConfig.decode(deviceConfig).profiles[0]!.binary).toString();
  } catch {
    return text;
  }
}

export function compilePipeline(p4info: P4Info, deviceConfig: Uint8Array): CompiledPipeline {
  const encodedInfo = encode(p4info);
  const compiled = cache.find(
    (known) => same(known.encodedInfo, encodedInfo) && same(known.deviceConfig, deviceConfig),
  ) ?? {
    program: compileProgram(programText(deviceConfig)),
    p4info: P4Info.decode(encodedInfo),
    deviceConfig: Uint8Array.from(deviceConfig),
    encodedInfo,
  };
  cache = [compiled, ...cache.filter((other) => other !== compiled)].slice(0, CACHE_SIZE);
  return compiled;
}
