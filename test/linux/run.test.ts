import { type Namespace, Rig, node, p4pim } from '../support/rig/netns';
import { describeAsRoot } from '../support/rig/suite';
import { eventually } from '../support/rig/wait';

const red = { port: 1, device: 'p1', address: ['198.18.1.1/24', '2001:db8:1::1/64'] };
const blue = { port: 2, device: 'p2', address: '198.18.2.1/24' };

describeAsRoot('p4pim run', [], () => {
  let rig: Rig, box: Namespace, host: Namespace;
  const configure = (file: object) => rig.write('router.json', { name: 'edge', ...file });
  /** Whether Linux accepts the router's answer to ARP or ND. */
  const resolves = (address: string, device: string) =>
    eventually(async () => {
      await host.ip(`neighbor replace ${address} dev ${device} use`);
      expect(await host.ip(`neighbor show ${address} dev ${device}`)).toContain('REACHABLE');
    });

  beforeEach(async () => {
    rig = new Rig();
    [box, host] = [await rig.namespace('box'), await rig.namespace('host')];
    await box.link('p1', host, 'eth1');
    await box.link('p2', host, 'eth2');
    await host.ip('address add 198.18.1.9/24 dev eth1', 'address add 198.18.2.9/24 dev eth2');
    await host.ip('address add 2001:db8:1::9/64 dev eth1 nodad');
  });
  afterEach(() => rig.close());

  test('answers a Linux host, follows carrier, reloads on SIGHUP and stops on SIGINT', async () => {
    const router = box.start(p4pim('run', '-c', configure({ interfaces: { red } })));
    await router.says('has started');
    await resolves('198.18.1.1', 'eth1');
    await resolves('2001:db8:1::1', 'eth1');
    await host.ip('address add 2001:db8:1::1/64 dev eth1');
    await eventually(async () =>
      expect(await host.ip('address show dev eth1')).toContain('dadfailed'),
    );
    await host.ip('address delete 2001:db8:1::1/64 dev eth1');

    const reload = (file: object, answer: string) => {
      configure(file);
      router.child.kill('SIGHUP');
      return router.says(answer);
    };
    await reload({ interfaces: { red: { ...red, port: 'one' } } }, 'interfaces.red.port');
    await reload(
      { interfaces: { blue, red: { ...red, device: 'p9' } } },
      'no Linux interface "p9"',
    );
    await reload({ name: 'other', interfaces: { red } }, 'name cannot change');
    expect(router.log).not.toContain('new configuration is running');
    await reload({ interfaces: { red, blue } }, 'new configuration is running');
    await resolves('198.18.2.1', 'eth2');

    await host.ip('link set eth2 down');
    await router.says('blue has no carrier');
    await host.ip('link set eth2 up');
    await router.says('blue has carrier');
    await resolves('198.18.2.1', 'eth2');
    expect(await router.stop('SIGINT')).toBe(0);
  });

  test.each(['198.18.1.1', '2001:db8:1::1'])(
    'a TAP carries TCP to %s, as BGP needs',
    async (address) => {
      await box
        .start(p4pim('run', '-c', configure({ interfaces: { red: { ...red, tap: 'red' } } })))
        .says('Connected');
      const server = `require('net').createServer((s) => s.pipe(s)).listen(179, '${address}', () => console.log('ready'))`;
      await box.start(node(server)).says('ready');
      const client = `
      let length = 0;
      require('net').connect(179, '${address}').end(Buffer.alloc(200000))
        .on('data', (part) => (length += part.length)).on('end', () => console.log('echoed', length))`;
      await host.start(node(client)).says('echoed 200000');
      const [{ address: mac }] = JSON.parse(await box.run('ip', '-json', 'link', 'show', 'red'));
      expect(await host.ip(`neighbor show ${address}`)).toContain(mac);
    },
  );

  test('a missing device or certificate is bad input', async () => {
    const start = async (file: object) => {
      const router = box.start(p4pim('run', '-c', configure(file)));
      return [await router.exited(), router.log];
    };
    expect(await start({ interfaces: { red: { ...red, device: 'p9' } } })).toEqual([
      2,
      expect.stringContaining('"p9"'),
    ]);
    const remote = { address: '127.0.0.1:9559', tls: { ca: 'ca.pem' } };
    expect(await start({ switch: remote, interfaces: { red } })).toEqual([
      2,
      expect.stringContaining(`${rig.directory}/ca.pem`),
    ]);
  });

  test('p4pim switch takes new ports on SIGHUP, and keeps the old if they are wrong', async () => {
    const device = box.start(p4pim('switch', '-i', '1@p1', '--ports', rig.write('ports', '')));
    const file = configure({ switch: { address: '127.0.0.1:9559' }, interfaces: { red, blue } });
    const router = box.start(p4pim('run', '-c', file));
    await resolves('198.18.1.1', 'eth1');
    const reload = (ports: string, answer: string) => {
      rig.write('ports', ports);
      device.child.kill('SIGHUP');
      return device.says(answer);
    };
    await reload('2@p2\n3@p9', 'no Linux interface "p9"');
    await reload('# blue\n1@p2', 'ports:2: Port 1 is given twice');
    await reload('2@p2 # blue\n', 'new ports are running ports=2');
    await resolves('198.18.2.1', 'eth2');
    await reload('', 'new ports are running ports=1');
    await host.ip('neighbor flush dev eth1');
    await resolves('198.18.1.1', 'eth1');
    expect(router.log.match(/Connected/g)).toHaveLength(1);
    await box.run(...p4pim('stop'));
    expect([await router.exited(), await device.stop('SIGTERM')]).toEqual([0, 0]);
  });

  test('waits for a switch over gRPC, and stops cleanly when that has gone', async () => {
    const router = box.start(
      p4pim('run', '-c', configure({ switch: { address: '127.0.0.1:9559' }, interfaces: { red } })),
    );
    await router.says('Z warn ');
    const device = box.start(
      p4pim(
        'switch',
        '-i',
        '1@p1',
        '--device-id',
        '1',
        '--cpu-port',
        '510',
        '--grpc-server-addr',
        '127.0.0.1:9559',
      ),
    );
    await resolves('198.18.1.1', 'eth1');
    await device.stop('SIGKILL');
    expect(await router.stop('SIGTERM')).toBe(0);
  });
});
