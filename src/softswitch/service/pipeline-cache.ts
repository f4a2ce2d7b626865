import { createHash } from 'node:crypto';
import { P4Info } from '../../p4runtime/generated/p4info';
import { BfPipelineConfig } from '../../p4runtime/generated/stratum';
import { compileProgram } from '../compiler/compile';
import type { Program } from '../runtime/program';

const CACHE_SIZE = 8;

/** What switches that were given the same pipeline share. */
export interface CompiledPipeline {
  readonly p4info: P4Info;
  readonly deviceConfig: Uint8Array;
  readonly program: Program;
}

const cache = new Map<string, CompiledPipeline>();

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
  const encodedInfo = P4Info.encode(p4info);
  const key = createHash('sha256').update(encodedInfo).update(deviceConfig).digest('base64');
  const compiled = cache.get(key) ?? {
    program: compileProgram(programText(deviceConfig)),
    p4info: P4Info.decode(encodedInfo),
    deviceConfig: Uint8Array.from(deviceConfig),
  };
  cache.delete(key);
  cache.set(key, compiled);
  if (cache.size > CACHE_SIZE) cache.delete(cache.keys().next().value!);
  return compiled;
}
