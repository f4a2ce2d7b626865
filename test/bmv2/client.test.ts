import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { Bmv2Options, Bmv2Switch } from '../../src/switches/bmv2';
import { isListening } from '../../src/switches/bmv2/ports';
import { ClientTls, grpcTransport, P4RuntimeClient } from '../../src/p4runtime';
import { certificate, describeTls } from '../p4runtime/certificates';
import { pipeline, until } from '../p4runtime/sample';
import { clientScenarios } from '../p4runtime/scenarios';
import { describeBmv2 } from '../support/bmv2';

describeBmv2('the client on real BMv2', () => {
  clientScenarios((transmit) => Bmv2Switch.start({ transmit }));
});

describeBmv2('running BMv2', () => {
  const cleanUp: (() => unknown)[] = [];
  afterEach(() => Promise.all(cleanUp.splice(0).map((step) => step())));

  async function start(options?: Bmv2Options) {
    const bmv2 = await Bmv2Switch.start(options);
    cleanUp.push(() => bmv2.stop());
    return Object.assign(bmv2, { port: Number(bmv2.address.split(':')[1]) });
  }

  function connect({ address }: Bmv2Switch, tls?: ClientTls) {
    const client = new P4RuntimeClient({ transport: grpcTransport(address, { tls }), pipeline });
    cleanUp.push(() => client.close());
    return client.connect();
  }

  test('there is room for more than 4,096 groups and replicas', async () => {
    const client = await connect(await start());
    const replicas = [1, 2, 3].map((port) => ({ port, instance: port }));
    await client.insert(
      Array.from({ length: 5000 }, (_, i) => ({ multicastGroup: i + 1, replicas })),
    );
    expect(await client.readMulticastGroups()).toHaveLength(5000);
  });

  test('a crash is reported, and the client loads the switch that replaces it', async () => {
    const onExit = jest.fn();
    const first = await start({ onExit });
    const client = await connect(first);
    process.kill(first.pid!, 'SIGKILL');
    await until(() => onExit.mock.calls.length);
    expect(onExit.mock.calls[0][0].message).toMatch(/ended: SIGKILL/);
    const again = once(client, 'primary');
    await start({ grpcPort: first.port });
    expect(await again).toEqual([{ pushed: true }]);
  });

  test('a taken port is refused with the cause', async () => {
    await expect(start({ grpcPort: (await start()).port })).rejects.toThrow(/EADDRINUSE/);
  });

  test.each(['SIGINT', 'SIGKILL'] as const)(
    'BMv2 ends when its launcher gets %s',
    async (signal) => {
      const script = "require('./src/switches/bmv2/launcher.ts').launch(['--grpc-port', '0'])";
      const launcher = spawn(process.execPath, ['-r', 'tsx/cjs', '-e', script], {
        cwd: join(__dirname, '../..'),
      });
      cleanUp.push(() => launcher.kill());
      const port = Number(/:(\d+)$/m.exec(String(await once(launcher.stderr, 'data')))![1]);
      expect(await isListening(port)).toBe(true);
      launcher.kill(signal);
      expect(await once(launcher, 'exit')).toEqual(
        signal === 'SIGINT' ? [0, null] : [null, signal],
      );
      await until(async () => !(await isListening(port)));
    },
  );

  describeTls('with mutual TLS', () => {
    test('only the right client is admitted', async () => {
      const [server, own] = ['switch.example', 'controller.example'].map((name) =>
        certificate(name),
      );
      const folder = mkdtempSync(join(tmpdir(), 'p4pim-tls-'));
      cleanUp.push(() => rmSync(folder, { recursive: true }));
      const [cert, key, ca] = [server.cert, server.key, own.cert].map((pem, i) => {
        writeFileSync(join(folder, `${i}.pem`), pem);
        return join(folder, `${i}.pem`);
      });
      const bmv2 = await start({ tls: { cert, key, ca } });
      expect((await connect(bmv2, { ca: server.cert, ...own })).isPrimary).toBe(true);
      await expect(connect(bmv2, { ca: server.cert })).rejects.toThrow(/certificate/);
      await expect(connect(bmv2, { ca: own.cert, ...own })).rejects.toThrow(/self-signed/);
    });
  });
});
