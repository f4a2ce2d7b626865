import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { basename, dirname, join, resolve } from 'node:path';
import { InputError, OperationError } from '../core/errors';
import { fileFailure, readText } from '../system/files/text';
import { loadProgram } from '../pipeline/program';

const BUNDLED_P4 = join(__dirname, '..', '..', 'p4');
const STAMP = 'sources.sha256';

/** A hash of `top` and of every P4 file that it leads to, the same wherever they are kept. */
function hashSources(top: string): string {
  const hash = createHash('sha256');
  // A Set's iterator goes on to what is added meanwhile.
  const files = new Set([resolve(top)]);
  for (const file of files) {
    const text = readText(file).replaceAll('\r\n', '\n');
    hash.update(`${text}\0`);
    for (const [, name] of text.matchAll(/^\s*#\s*(?:include|define\s+\w+)\s*"(.+?)"/gm)) {
      const places = [dirname(file), dirname(top), BUNDLED_P4].map((at) => resolve(at, name!));
      const found = places.find((path) => fs.statSync(path, { throwIfNoEntry: false })?.isFile());
      if (found) files.add(found);
    }
  }
  return hash.digest('hex');
}

/** Whether `out` holds what `top` and this package's P4 would compile to now. */
export function isCompiled(top: string, out: string): boolean {
  const [wanted, stamp] = [hashSources(top), join(out, STAMP)];
  return fs.existsSync(stamp) && readText(stamp).trim() === wanted;
}

/** Leaves `p4info.json` and `bmv2.json` in `scratch`. */
function runCompiler(top: string, scratch: string): void {
  const compiler = process.env.P4C_BM2_SS ?? 'p4c-bm2-ss';
  // p4c gives its -I paths to a shell unquoted, so it gets links with plain names.
  fs.symlinkSync(resolve(dirname(top)), join(scratch, 'user'), 'junction');
  fs.symlinkSync(BUNDLED_P4, join(scratch, 'p4pim'), 'junction');
  const outputs = ['--p4runtime-files', 'p4info.json', '-o', 'bmv2.json'];
  const { status, error } = spawnSync(
    basename(compiler) === compiler ? compiler : resolve(compiler),
    ['-I', 'user', '-I', 'p4pim', ...outputs, join('user', basename(top))],
    { cwd: scratch, stdio: ['ignore', 2, 2] },
  );
  if (error) {
    throw new OperationError(
      `cannot run ${compiler}: ${fileFailure(error)}. Install p4c (https://github.com/p4lang/p4c), or set P4C_BM2_SS to its BMv2 back end.`,
    );
  }
  if (status === null) throw new OperationError(`${compiler} was killed`);
  if (status !== 0) throw new InputError(`${top} does not compile`);
}

/** On one line, and without the paths of the machine that compiled it. */
function minified(path: string, name: string): string {
  const rewrite = (key: string, value: unknown): unknown => {
    if (key === 'source_info' || key === 'annotationLocations') return undefined;
    return key === 'program' ? name : value;
  };
  return `${JSON.stringify(JSON.parse(fs.readFileSync(path, 'utf8')), rewrite)}\n`;
}

/** Compiles a user's v1model top level into `out`, which a failed compile leaves as it was. */
export function compilePipeline(top: string, out: string): { p4info: string; bmv2: string } {
  const stamp = hashSources(top);
  const scratch = fs.mkdtempSync(join(tmpdir(), 'p4pim-'));
  const [p4info, bmv2] = [join(out, 'p4info.json'), join(out, 'bmv2.json')];
  const draft = (path: string): string => join(scratch, basename(path));
  try {
    runCompiler(top, scratch);
    try {
      fs.mkdirSync(out, { recursive: true });
      for (const path of [p4info, bmv2])
        fs.writeFileSync(path, minified(draft(path), basename(top)));
      fs.writeFileSync(join(out, STAMP), `${stamp}\n`);
    } catch (error) {
      throw new OperationError(`cannot write to ${out}: ${fileFailure(error)}`);
    }
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
  loadProgram({ target: 'bmv2', pipeline: { p4info, deviceConfig: bmv2 } });
  return { p4info, bmv2 };
}
