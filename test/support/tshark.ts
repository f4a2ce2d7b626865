// tshark's reading of a capture: live where it is installed, and else as it was recorded.
import { execFileSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { basename, delimiter, join } from 'node:path';
import { readCapture } from '../../src/wire/capture/reader';

/** One frame's values of each field. */
type Reading = Record<string, string[]>;

const run = (...args: string[]) =>
  execFileSync('tshark', args, { encoding: 'utf8', maxBuffer: 1 << 28, stdio: 'pipe' });

export const hasTshark =
  !process.env.P4PIM_NO_TSHARK &&
  (process.env.PATH ?? '').split(delimiter).some((folder) => existsSync(join(folder, 'tshark')));

export function runTshark(file: string, fields: string[]): Reading[] {
  const checks = ['-o', 'ip.check_checksum:TRUE', '-o', 'udp.check_checksum:TRUE'];
  const selection = [...new Set(fields)].flatMap((field) => ['-e', field]);
  const json = run('-nr', file, ...checks, '-T', 'json', ...selection);
  return JSON.parse(json).map((frame: any) => frame._source.layers);
}

/** A reading is filed under a hash of all that it depends on, so frames may come in any order. */
function keysOf(file: string, fields: string[]) {
  const timed = fields.includes('frame.time_epoch');
  return Array.from(readCapture(readFileSync(file)), (frame) =>
    createHash('sha256')
      .update(`${fields} ${timed && frame.time}`)
      .update(frame.bytes)
      .digest('hex')
      .slice(0, 10),
  );
}

/** A line with tshark's version, then one for each reading: the keys of its frames, and its JSON. */
function load(path: string) {
  const [version, ...lines] = existsSync(path) ? readFileSync(path, 'utf8').split(/\r?\n/) : [];
  const pairs = lines.filter(Boolean).flatMap((line) => {
    const [keys, json] = line.split('\t');
    return keys.split(' ').map((key) => [key, json] as const);
  });
  return { version, readings: new Map(pairs) };
}

function save(path: string, version: string, readings: Map<string, string>) {
  const keys = new Map<string, string[]>();
  for (const [key, json] of readings) keys.set(json, [...(keys.get(json) ?? []), key]);
  const lines = Array.from(keys, ([json, all]) => `${all.sort().join(' ')}\t${json}\n`);
  writeFileSync(path, `${version}\n${lines.sort().join('')}`);
}

/** Each frame's reading. The file's name, which must be unique among the tests, names the recording. */
export function tshark(file: string, fields: string[]): Reading[] {
  const path = join(__dirname, 'tshark-readings', `${basename(file, '.pcap')}.txt`);
  const keys = keysOf(file, fields);
  const recorded = load(path);
  const isComplete = keys.every((key) => recorded.readings.has(key));
  const stale = `${path} is stale. With tshark on PATH and CI unset, run this test and commit that file.`;
  if (!hasTshark) {
    if (!isComplete) throw new Error(stale);
    return keys.map((key) => JSON.parse(recorded.readings.get(key)!));
  }

  const live = runTshark(file, fields);
  expect(live).toHaveLength(keys.length);
  const readings = new Map(keys.map((key, i) => [key, JSON.stringify(live[i])]));
  if ([...readings].every(([key, json]) => recorded.readings.get(key) === json)) return live;
  const version = /\d+\.\d+/.exec(run('--version'))![0];
  // Another version may word the same facts differently.
  if (isComplete && `tshark ${version}` !== recorded.version) return live;
  if (process.env.CI) throw new Error(stale);
  save(path, `tshark ${version}`, readings);
  return live;
}
