import type { P4Info } from '../../../p4runtime/generated/p4info';
import { ForwardingPipelineConfig } from '../../../p4runtime/generated/p4runtime';
import { BfPipelineConfig } from '../../../p4runtime/generated/stratum';
import { compileProgram } from '../compiler/compile';
import type { Program } from '../runtime/program';

const CACHE_SIZE = 8;

/** What switches that were given the same pipeline share. */
export interface CompiledPipeline {
  readonly p4info: P4Info;
  readonly deviceConfig: Uint8Array;
  readonly cookie: ForwardingPipelineConfig['cookie'];
  readonly program: Program;
}

/** The one used last comes first. */
let cache: (CompiledPipeline & { readonly config: Uint8Array })[] = [];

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

function compile(config: Uint8Array): (typeof cache)[number] | undefined {
  const { p4info, p4DeviceConfig: deviceConfig, cookie } = ForwardingPipelineConfig.decode(config);
  if (!p4info) return undefined;
  const program = compileProgram(programText(deviceConfig));
  return { config, p4info, deviceConfig, cookie, program };
}

/**
 * The pipeline of an encoded ForwardingPipelineConfig, or nothing if it has no P4Info. The switches
 * of a lab are all sent the same one, which is decoded and compiled once.
 */
export function compiledPipeline(config: Uint8Array): CompiledPipeline | undefined {
  const compiled =
    cache.find((known) => Buffer.compare(known.config, config) === 0) ??
    compile(new Uint8Array(config));
  if (!compiled) return undefined;
  cache = [compiled, ...cache.filter((other) => other !== compiled)].slice(0, CACHE_SIZE);
  return compiled;
}
