import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bmv2Switch } from '../../src/switches/bmv2';
import { testSwitch } from '../../src/tools/selftest/run';
import { describeBmv2 } from '../support/bmv2';

describeBmv2('the self-test on real BMv2', () => {
  let bmv2: Bmv2Switch;
  let folder: string;
  beforeAll(async () => {
    folder = fs.mkdtempSync(join(tmpdir(), 'p4pim-'));
    bmv2 = await Bmv2Switch.start({ transmit: (port, frame) => bmv2.receive(port + 1, frame) });
  });
  afterAll(async () => {
    fs.rmSync(folder, { recursive: true });
    await bmv2?.stop();
  });

  test('passes, with port 1 looped to port 2', async () => {
    const file = join(folder, 'router.json');
    const interfaces = { red: { port: 1, address: '198.18.1.1/24' } };
    const router = { switch: { target: 'bmv2', address: bmv2.address }, interfaces };
    fs.writeFileSync(file, JSON.stringify(router));
    const checks = [];
    for await (const check of testSwitch(file, { loop: [1, 2] })) {
      checks.push(check);
      await bmv2.portsReady();
    }
    expect(checks.filter(({ result }) => result !== 'passed')).toEqual([
      { name: 'port numbers over gNMI', result: 'skipped', detail: 'no interface has a gnmi-name' },
    ]);
    expect(checks).toHaveLength(17);
  });
});
