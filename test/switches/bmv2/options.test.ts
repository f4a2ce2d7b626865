import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bmv2Options, Bmv2Switch, findBmv2, requireBmv2 } from '../../../src/switches/bmv2';

test('a missing BMv2 is explained', () => {
  expect(() => requireBmv2({ PATH: __dirname })).toThrow(/not on PATH.*github.com\/p4lang/);
  expect(() => requireBmv2({ P4PIM_BMV2: __dirname })).toThrow(/P4PIM_BMV2 is .* not a program/);
  expect(findBmv2({ P4PIM_BMV2: process.execPath })).toBe(process.execPath);
});

test.each([
  ['--grpc-server-addr arg', /has no --cpu-port/],
  ['--grpc-server-addr arg --cpu-port arg', /did not start: exit status 3\n.*=127.0.0.1:/],
])('a stand-in that lists only "%s" and fails is explained', async (help, cause) => {
  const folder = mkdtempSync(join(tmpdir(), 'p4pim-bmv2-'));
  const program = join(folder, 'switch');
  writeFileSync(program, `#!/bin/sh\necho "${help} $*"\nexit 3\n`, { mode: 0o755 });
  const env = jest.replaceProperty(process, 'env', { P4PIM_BMV2: program });
  try {
    await expect(Bmv2Switch.start()).rejects.toThrow(cause);
  } finally {
    env.restore();
    rmSync(folder, { recursive: true });
  }
});

test.each<[Bmv2Options, RegExp]>([
  [{ cpuPort: 0 }, /CPU port must be from 1 to 510/],
  [{ interfaces: new Map([[512, 'absent0']]) }, /port of absent0 must be from 0 to 510/],
  [{ interfaces: new Map([[510, 'absent0']]) }, /510 is the CPU port/],
  [{ interfaces: new Map([[1, 'absent0']]), transmit() {} }, /either all interfaces/],
  [{ tls: { cert: '', key: '' } }, /no file/],
])('wrong options %# are refused before anything starts', async (options, cause) => {
  await expect(Bmv2Switch.start(options)).rejects.toThrow(cause);
});
