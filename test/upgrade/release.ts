import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { type Lab } from '../../src/lab';
import { Random } from '../../src/core/random';
import { silentLogger } from '../../src/core/environment';
import type { Transport } from '../../src/p4runtime';
import { Router } from '../../src/router/router';

const ROOT = join(__dirname, '../..');
const COMMIT = '6e6ccfe';

/** What release 0.1.0 lacks, in the order of the table of features. */
export const LACKS = [
  'rtp-single-copy',
  'bidir-mark',
  'bfd-echo-meter',
  'leg-counters',
  'rtp-gaps',
];

function scratch() {
  const folder = fs.mkdtempSync(join(tmpdir(), 'p4pim-'));
  afterAll(() => fs.rmSync(folder, { recursive: true }));
  return folder;
}

/** The files of release 0.1.0, unpacked for one suite. */
export function useFixtures() {
  const folder = scratch();
  fs.cpSync(join(ROOT, 'test/fixtures/0.1.0'), folder, { recursive: true });
  for (const name of fs.readdirSync(folder, { recursive: true, encoding: 'utf8' })) {
    const path = join(folder, name);
    if (name.endsWith('.gz'))
      fs.writeFileSync(path.slice(0, -3), gunzipSync(fs.readFileSync(path)));
  }
  const program = (at: string) => ({
    p4info: join(folder, at, 'p4info.json'),
    deviceConfig: join(folder, at, 'bmv2.json'),
  });
  // No chip's binary is kept. The v1model program under TNA's names stands in for it.
  const [bundled, tna] = [program('compiled'), program('compiled/tna')];
  const v1model = fs.readFileSync(bundled.deviceConfig, 'utf8');
  fs.writeFileSync(tna.deviceConfig, v1model.replace(/V1(?=(In|E)gress\.)/g, 'Tna'));
  return { folder, bundled, tna, extension: program('examples/extension/compiled') };
}

export type Files = ReturnType<typeof useFixtures>['bundled'];

/** As a router file spells it. */
export const setting = ({ p4info, deviceConfig }: Files) => ({
  p4info,
  'device-config': deviceConfig,
});

/** Makes the controller that is to be replaced, for one router of the lab that `file` describes. */
export type Earlier = (lab: Lab, file: object, name: string) => Router;

const targetOf = (lab: Lab, name: string) =>
  lab.router(name).switch!.address ? 'bmv2' : 'builtin';

/** Today's controller, which loads an earlier release's program. */
export const standIn =
  (pipeline: Files): Earlier =>
  (lab, _, name) => {
    const { plan, switch: device } = lab.router(name);
    const settings = { ...plan.config.switch, pipeline, target: targetOf(lab, name) } as const;
    return new Router({
      config: { ...plan.config, switch: settings },
      clock: lab.clock,
      random: new Random(1).fork(name),
      log: silentLogger,
      transport: device!.connect(),
    });
  };

/** Each release knows an error of the switch by its own class. */
function withErrorsOf(RpcError: any, transport: Transport): Transport {
  const own = (error: any) => error && new RpcError(error.code, error.message, error.details);
  return {
    description: transport.description,
    close: () => transport.close(),
    call: (...args) => transport.call(...args).catch((error) => Promise.reject(own(error))),
    read: (...args) => transport.read(...args),
    stream: (end) => transport.stream({ ...end, close: (error) => end.close(own(error)) }),
  };
}

/** The real controller of 0.1.0, with the settings as its own parser reads them. */
function released(code: string): Earlier {
  const load = (path: string) => jest.requireActual(join(code, path));
  return (lab, file, name) => {
    const { config } = load('lab/plan/plan').planLab(file).routers.get(name);
    const device = lab.router(name).switch!;
    const { grpcTransport, RpcError } = load('p4runtime');
    return new (load('router/router').Router)({
      config: { ...config, switch: { ...config.switch, target: targetOf(lab, name) } },
      clock: lab.clock,
      random: new (load('core/random').Random)(1).fork(name),
      log: silentLogger,
      transport: device.address
        ? grpcTransport(device.address)
        : withErrorsOf(RpcError, device.connect()),
    });
  };
}

/** A built copy that the environment names, or else the sources from git, which jest compiles. */
function findRelease() {
  const { P4PIM_EARLIER } = process.env;
  if (P4PIM_EARLIER) return resolve(P4PIM_EARLIER, 'dist');
  const args = ['archive', COMMIT, 'src', 'p4/compiled', 'package.json'];
  const archive = spawnSync('git', args, { cwd: ROOT, maxBuffer: 2 ** 26 });
  if (archive.status !== 0) return undefined;
  const folder = scratch();
  if (spawnSync('tar', ['-x'], { cwd: folder, input: archive.stdout }).status !== 0)
    return undefined;
  fs.symlinkSync(join(ROOT, 'node_modules'), join(folder, 'node_modules'), 'junction');
  return join(folder, 'src');
}

/** A suite that needs the real controller of 0.1.0. Without it, the suite says that it is skipped. */
export function describeRelease(name: string, body: (earlier: Earlier) => void) {
  describe(name, () => {
    const code = findRelease();
    if (code) return body(released(code));
    const needs = `commit ${COMMIT} in git, or a built copy of it in P4PIM_EARLIER`;
    process.stderr.write(`SKIPPED "${name}": it needs ${needs}\n`);
    test.skip(`needs ${needs}`, () => {});
  });
}
