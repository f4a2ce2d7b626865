import { execFileSync, spawnSync } from 'node:child_process';
import fs from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { P4_DIRECTORY } from '../../scripts/p4-sources';
import { builtinDevice, controller, entry, frameFor, set, udp } from '../pipeline/bench';

const compiler = process.env.P4C_BM2_SS ?? 'p4c-bm2-ss';
const hasCompiler = !spawnSync(compiler, ['--version']).error;
if (!hasCompiler) process.stderr.write(`SKIPPED the P4 hooks: no ${compiler}\n`);

(hasCompiler ? test : test.skip)(
  "a user's top level replaces every hook",
  async () => {
    const directory = fs.mkdtempSync(join(tmpdir(), 'p4pim-test-'));
    const [p4info, json] = [join(directory, 'p4info.json'), join(directory, 'top.json')];
    const cwd = join(__dirname, '..', 'pipeline', 'hooks');
    execFileSync(
      compiler,
      ['-I', '.', '-I', P4_DIRECTORY, '--p4runtime-files', p4info, '-o', json, 'top.p4'],
      { cwd },
    );
    const device = builtinDevice();
    const { pipeline, heard } = controller(device, { pipeline: { p4info, 'device-config': json } });
    fs.rmSync(directory, { recursive: true });

    const [source, group] = ['198.18.1.1', '232.1.1.1'];
    const ports = async (port: number) => {
      await device.settle();
      device.receive(3, frameFor(3, udp(source, group, { port })));
      await device.settle();
      return device.sent.splice(0).map((sent) => sent.port);
    };
    pipeline.setEntry(entry(source, group, { oifs: set(2, 4) }));
    expect(await ports(5000)).toEqual([]);
    pipeline
      .lease({ tables: ['second_inputs'] })
      .table('second_inputs')
      .set({ match: { iif: 3 }, action: 'also_accept' });
    expect(await ports(7)).toEqual([2]);
    expect(heard.punts).toMatchObject([{ reason: 200, iif: 3, argument: 0x00010203 }]);
    expect(pipeline.status().tables.find(({ name }) => name === 'source_groups_v4')!.capacity).toBe(
      1024,
    );
  },
  600_000,
);
