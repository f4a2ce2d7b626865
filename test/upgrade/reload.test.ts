import { execFile } from 'node:child_process';
import fs from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import { silentLogger } from '../../src/core/environment';
import { startRouter } from '../../src/daemon/start';
import { serveGrpc } from '../../src/p4runtime';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';
import { eventually } from '../support/rig/wait';
import { LACKS, setting, useFixtures } from './release';

const MAIN = [join(__dirname, '../../dist/cli/main.js')];
const { folder, bundled, extension } = useFixtures();
const cleanups: (() => unknown)[] = [];
afterEach(async () => {
  for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
});

test('`p4pim reload --pipeline` loads what the file asks for, and nothing else does', async () => {
  const clock = new SystemClock();
  const device = new SoftSwitch({ clock, deviceId: 1, cpuPort: 510, transmit() {} });
  const { address, close } = await serveGrpc(device.service, '127.0.0.1:0');
  cleanups.push(() => clock.dispose(), close);
  const path = join(folder, 'router.json');
  const write = (pipeline?: object, more = {}) => {
    const interfaces = { red: { port: 1, address: '198.18.1.1/24' } };
    const file = { api: '127.0.0.1:0', switch: { address, pipeline }, interfaces, ...more };
    fs.writeFileSync(path, JSON.stringify(file));
  };
  const start = async () => {
    const router = await startRouter(path, { log: silentLogger });
    cleanups.push(() => router.stop());
    await eventually(() => expect(router.role).toBe('primary'));
    return router;
  };
  write(setting(bundled));
  await (await start()).stop();
  write();
  const { api } = await start();
  const p4pim = async (...args: string[]) => {
    const all = [...MAIN, ...args, '--json', '--api', `127.0.0.1:${api!.port}`];
    return JSON.parse((await promisify(execFile)(process.execPath, all)).stdout);
  };
  const runs = async (pipeline: string, lacks: string[]) =>
    expect(await p4pim('show', 'switch')).toMatchObject([{ pipeline, lacks }]);

  expect(await p4pim('reload')).toEqual({ ok: true });
  write(undefined, { name: 'another' });
  await expect(p4pim('reload', '--pipeline')).rejects.toThrow(/name cannot change/);
  await runs('adopted', LACKS);

  write();
  expect(await p4pim('reload', '--pipeline')).toEqual({ ok: true, loaded: true });
  expect(await p4pim('reload', '--pipeline')).toEqual({ ok: true, loaded: false });
  await runs('configured', []);

  write(setting(extension));
  await expect(p4pim('reload')).rejects.toThrow(/switch.pipeline cannot .* reload --pipeline/);
  expect(await p4pim('reload', '--pipeline')).toEqual({ ok: true, loaded: true });
  expect(await p4pim('reload')).toEqual({ ok: true });
  await runs('configured', LACKS);
});
