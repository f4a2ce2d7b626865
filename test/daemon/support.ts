import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { silentLogger } from '../../src/core/environment';
import { startRouter } from '../../src/daemon/start';
import { serveGrpc } from '../../src/p4runtime';
import { SoftSwitch } from '../../src/switches/builtin';
import { SystemClock } from '../../src/system/system-clock';

/** The built one, since tsx's compiler would share its standard error and make that block. */
export const CLI = join(__dirname, '../../dist/cli/main.js');

/** A source on red, and a receiver on blue that has no other router. */
const interfaces = {
  red: { port: 1, address: '198.18.1.1/24' },
  blue: {
    port: 2,
    address: '198.18.2.1/24',
    'static-joins': [{ group: '232.1.1.1', source: '198.18.1.9' }],
  },
};

/** Routers on the wall clock, in a folder that goes with each test. */
export function useDaemons() {
  const cleanups: (() => unknown)[] = [];
  let folder: string;
  beforeEach(() => void (folder = mkdtempSync(join(tmpdir(), 'p4pim-'))));
  afterEach(async () => {
    for (const cleanup of cleanups.splice(0).reverse()) await cleanup();
    rmSync(folder, { recursive: true });
  });
  const path = (name: string) => join(folder, name);
  const write = (settings: object = {}, name = 'router.json') => {
    writeFileSync(path(name), JSON.stringify({ api: '127.0.0.1:0', interfaces, ...settings }));
    return path(name);
  };
  return {
    cleanups,
    path,
    write,
    async start(settings?: object, name?: string) {
      const errors: string[] = [];
      const log = { ...silentLogger, error: (text: string) => void errors.push(text) };
      const router = await startRouter(write(settings, name), { log });
      cleanups.push(() => router.stop());
      return { router, errors, api: `127.0.0.1:${router.api!.port}` };
    },
    /** The address of a switch that outlives its routers. */
    async serveSwitch() {
      const clock = new SystemClock();
      const device = new SoftSwitch({ clock, deviceId: 1, cpuPort: 510, transmit() {} });
      const { address, close } = await serveGrpc(device.service, '127.0.0.1:0');
      cleanups.push(() => clock.dispose(), close);
      return address;
    },
  };
}

export async function call(api: string, path: string, body?: string) {
  const post = { method: 'POST', body, headers: { 'content-type': 'application/json' } };
  const response = await fetch(`http://${api}${path}`, body === undefined ? {} : post);
  return { status: response.status, text: await response.text() };
}
