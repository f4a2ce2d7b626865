import { spawnSync } from 'node:child_process';
import { cpSync, existsSync } from 'node:fs';
import { join } from 'node:path';
import { compilePipeline } from '../../src/tools/compile';
import { type Punt, defineExtension, encodeUdp } from '../../src/extensions/api';
import { Lab } from '../../src/lab';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { EXAMPLE, GROUP, folderWith } from '../extensions/api/support';
import { describeBmv2, hasBmv2 } from '../support/bmv2';
import { chain, newLab } from '../support/lab';

describeBmv2('the worked example', () => {
  test('runs on BMv2', async () => {
    const lab = Lab.fromFile(join(EXAMPLE, 'lab.yaml'), { target: 'bmv2' });
    const report = await lab.run().finally(() => lab.close());
    expect(report.failures).toEqual([]);
    expect(report.links.trunk.data).toMatchObject([{ group: GROUP, packets: 100 }]);
  });
});

const hasCompiler = !spawnSync(process.env.P4C_BM2_SS ?? 'p4c-bm2-ss', ['--version']).error;
if (!hasCompiler) process.stderr.write('SKIPPED "p4pim compile": no p4c-bm2-ss\n');

(hasCompiler ? describe : describe.skip)('p4pim compile', () => {
  test('refuses wrong P4, and writes nothing', () => {
    const folder = folderWith({ 'top.p4': 'control {' });
    const out = join(folder, 'compiled');
    expect(() => compilePipeline(join(folder, 'top.p4'), out)).toThrow('top.p4 does not compile');
    expect(existsSync(out)).toBe(false);
  });

  test('makes a pipeline whose punts reach the extension that claims them', async () => {
    // The folder's name has spaces, which p4c by itself cannot take.
    const folder = folderWith({});
    cpSync(join(__dirname, '../pipeline/hooks'), folder, { recursive: true });
    const { p4info, bmv2 } = compilePipeline(join(folder, 'top.p4'), folder);
    const routers = { r1: { switch: { pipeline: { p4info, 'device-config': bmv2 } } } };
    for (const target of hasBmv2 ? (['builtin', 'bmv2'] as const) : (['builtin'] as const)) {
      const punts: Punt[] = [];
      const catcher = defineExtension({
        name: 'catcher',
        claims: () => ({ punts: [200] }),
        start: () => ({ punt: (punt) => void punts.push(punt) }),
      });
      const lab = newLab({ ...chain(1), routers }, { target, extensions: [catcher] });
      await lab.runUntil('1s');
      const source = lab.address('camera');
      const udp = { sourcePort: 7, destinationPort: 7, payload: Uint8Array.of(0, 0, 1, 2) };
      const payload = encodeUdp(udp, source, GROUP);
      const frame = encodeFrame({
        destination: multicastMac(GROUP),
        source: '02:00:00:00:00:01',
        etherType: IP_ETHER_TYPE[4],
        payload: encodeIp({ source, destination: GROUP, protocol: 17, ttl: 9, payload }),
      });
      lab.link('studio').inject(frame, 'camera');
      await lab.runFor('2s');
      expect(punts).toMatchObject([{ reason: 200, argument: 0x102 }]);
    }
  }, 600_000);
});
