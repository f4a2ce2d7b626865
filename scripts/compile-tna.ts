import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { P4_DIRECTORY, sourcesHash } from './p4-sources';
import { inScratch, layOut, readStripped, runCompiler } from './p4c';

const TOP = 'tna/p4pim.p4';

/**
 * Without the Tofino back end, p4c puts only v1model's externs in a P4Info. TNA's take the same
 * arguments, so the preprocessor gives them v1model's names.
 */
const AS_V1MODEL = ['Counter', 'Meter', 'Register', 'PACKETS', 'BYTES', 'PACKETS_AND_BYTES'].map(
  (name) => `-D${name}=${name.toLowerCase()}`,
);

/** Checks the TNA program with p4c's front end, and keeps its P4Info for the tests. */
export function checkTna(): boolean {
  const include = process.env.P4C_TNA_INCLUDE;
  const headers = include ? ['-I', resolve(include)] : [];
  return inScratch((scratch) => {
    const p4info = join(scratch, 'p4info.json');
    const flags = ['--validate', '-D__TARGET_TOFINO__=1', ...AS_V1MODEL, ...headers];
    if (!runCompiler('p4test', 'P4TEST', [...flags, '--p4runtime-files', p4info, TOP])) {
      if (!include) console.error('If tna.p4 was not found, set P4C_TNA_INCLUDE to its folder.');
      return false;
    }
    const out = join(P4_DIRECTORY, 'compiled', 'tna');
    fs.mkdirSync(out, { recursive: true });
    fs.writeFileSync(join(out, 'p4info.json'), `${layOut(readStripped(p4info), 2)}\n`);
    fs.writeFileSync(join(out, 'sources.sha256'), `${sourcesHash('tna')}\n`);
    return true;
  });
}

/** Compiles for a chip. `folder` can then be a router's `switch.pipeline.device-config`. */
export function compileForChip(target: 'tofino' | 'tofino2', folder: string): boolean {
  const out = resolve(folder);
  fs.mkdirSync(out, { recursive: true });
  return runCompiler('p4c', 'P4C', [
    ...['--target', target, '--arch', 'tna', '-g', '-o', out],
    ...['--bf-rt-schema', join(out, 'bfrt.json')],
    ...['--p4runtime-files', join(out, 'p4info.json'), '--p4runtime-force-std-externs'],
    TOP,
  ]);
}
