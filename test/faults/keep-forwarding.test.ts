import { join } from 'node:path';
import { silentLogger } from '../../src/core/environment';
import { Daemon } from '../../src/daemon/daemon';
import { loadRouterFile } from '../../src/daemon/load';
import { folderWith } from '../extensions/api/support';
import { eventually } from '../support/rig/wait';

test.each([
  ['keep-forwarding', [/cannot keep a switch that ends .* switch\.address$/, /saying goodbye$/]],
  ['goodbye', []],
])('on-stop: %s says goodbye where the switch ends with the process', async (onStop, expected) => {
  const file = { 'on-stop': onStop, interfaces: { lan: { port: 1, address: '198.18.1.1/24' } } };
  const folder = folderWith({ 'router.json': JSON.stringify(file) });
  const warnings: string[] = [];
  const log = { ...silentLogger, warn: (text: string) => void warnings.push(text) };
  const daemon = new Daemon(loadRouterFile(join(folder, 'router.json')), log);
  try {
    await daemon.open();
    daemon.router.start();
    await eventually(() => expect([...daemon.router.pim.interfaces()]).toHaveLength(1));
    const [lan] = daemon.router.pim.interfaces();
    const send = jest.spyOn(lan, 'send');
    await daemon.stop();
    expect(send).toHaveBeenLastCalledWith(expect.objectContaining({ type: 'hello', holdtime: 0 }));
    expect(warnings.filter((text) => text.startsWith('on-stop'))).toEqual(
      expected.map((text) => expect.stringMatching(text)),
    );
  } finally {
    daemon.close();
  }
});
