import fs from 'node:fs';
import { join, resolve } from 'node:path';
import { P4_DIRECTORY, sourcesHash } from './p4-sources';
import { inScratch, layOut, readStripped, runCompiler } from './p4c';

const TOP = 'tna/p4pim.p4';
const ARCHITECTURES = { tofino: 'tna', tofino2: 't2na' };

/**
 * Without the Tofino back end, p4c puts only v1model's externs in a P4Info. TNA's take the same
 * arguments, so the preprocessor gives them v1model's names.
 */
const AS_V1MODEL = ['Counter', 'Meter', 'Register', 'PACKETS', 'BYTES', 'PACKETS_AND_BYTES'].map(
  (name) => `-D${name}=${name.toLowerCase()}`,
);

function keepForTests(p4info: string): void {
  const out = join(P4_DIRECTORY, 'compiled', 'tna');
  fs.mkdirSync(out, { recursive: true });
  // The only vendor's extern is the chip's own port metadata, which we can read only in binary.
  const kept = readStripped(p4info);
  delete kept.externs;
  fs.writeFileSync(join(out, 'p4info.json'), `${layOut(kept, 2)}\n`);
  fs.writeFileSync(join(out, 'sources.sha256'), `${sourcesHash('tna')}\n`);
}

/** A back end that lacks p4c's pull request 5753 drops every `select`, and reports no error. */
function keptParserConditions(assembly: string): boolean {
  const parsers = fs.readFileSync(assembly, 'utf8').match(/^parser \w+:\n( .*\n)+/gm) ?? [];
  if (parsers.some((parser) => /^ +match: \[.*(byte|half)/m.test(parser))) return true;
  console.error(
    `The parsers in ${assembly} test nothing, so this program would not work.\n` +
      'Use a p4c that has https://github.com/p4lang/p4c/pull/5753.',
  );
  return false;
}

/** Compiles for a chip. `folder` can then be a router's `switch.pipeline.device-config`. */
export function compileForChip(target: keyof typeof ARCHITECTURES, folder: string): boolean {
  const out = resolve(folder);
  fs.mkdirSync(out, { recursive: true });
  const p4infos = ['p4info.bin', 'p4info.json'].map((name) => join(out, name));
  const [pipe, assembly] = [join(out, 'pipe'), join(out, 'pipe', 'p4pim.bfa')];
  // Or a failed run would leave an older binary beside the new P4Info.
  fs.rmSync(join(pipe, `${target}.bin`), { force: true });
  return (
    runCompiler('p4c-barefoot', 'P4C_BAREFOOT', [
      ...['--target', target, '--arch', ARCHITECTURES[target], '-g', '-o', out],
      ...['--verbose', '-Ttable_summary:1', '--bf-rt-schema', join(out, 'bfrt.json')],
      ...['--p4runtime-files', p4infos.join(), '--p4runtime-force-std-externs'],
      TOP,
    ]) &&
    keptParserConditions(assembly) &&
    runCompiler('bfas', 'BFAS', ['--target', target, '--no-warn', '-o', pipe, assembly])
  );
}

/** Compiles for Tofino 1, and keeps the P4Info for the tests. `folder` keeps the rest. */
export function compileTna(folder?: string): boolean {
  if (folder === undefined) return inScratch(compileTna);
  if (!compileForChip('tofino', folder)) {
    console.error('With no Tofino back end, `npm run p4 -- --tna-front-end` serves the tests.');
    return false;
  }
  keepForTests(join(folder, 'p4info.json'));
  return true;
}

/** For those who lack the back end: a P4Info for the tests, but no word on whether it fits. */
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
    keepForTests(p4info);
    return true;
  });
}
