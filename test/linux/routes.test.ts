import { execFileSync } from 'node:child_process';
import { chmodSync, existsSync, mkdirSync, rmSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { FRR_DAEMONS as FRR } from '../support/rig/frr';
import { type Namespace, Rig, type Service, node, p4pim, script } from '../support/rig/netns';
import { describeAsRoot } from '../support/rig/suite';
import { eventually } from '../support/rig/wait';

const TAPS = '/dev/net/tun';
const FPM = { fpm: '127.0.0.1:2620', 'stale-time': '1s' };

let rig: Rig;
beforeEach(() => void (rig = new Rig()));
afterEach(() => rig.close());

/** The last whole line of a program's that is JSON. */
const latest = ({ log }: Service) =>
  JSON.parse(
    log
      .split('\n')
      .slice(0, -1)
      .findLast((line) => /^[[{]/.test(line))!,
  );

/** FRR's daemons, with their sockets in a folder of the namespace's own. */
function frr(ns: Namespace) {
  const folder = join(rig.directory, `${ns.name}-frr`);
  chmodSync(rig.directory, 0o755);
  mkdirSync(folder);
  execFileSync('chown', ['frr:', folder]);
  rig.write(`${ns.name}-frr/vtysh.conf`, '');
  const where = ['--vty_socket', folder];
  return {
    async start(daemon: string, ...config: string[]) {
      // A killed daemon leaves its socket behind, and the new one would seem ready at once.
      rmSync(`${folder}/${daemon}.vty`, { force: true });
      const program = ns.start([
        ...[`${FRR}/${daemon}`, ...where, '-z', `${folder}/zserv`, '-i', `${folder}/${daemon}.pid`],
        ...[
          '-P',
          '0',
          '-f',
          rig.write(`${ns.name}-${daemon}.conf`, `${config.join('\n')}\n`),
          '--log',
          'stdout',
        ],
        ...(daemon === 'zebra' ? ['-M', 'dplane_fpm_nl'] : []),
      ]);
      await eventually(() => expect(existsSync(`${folder}/${daemon}.vty`)).toBe(true));
      return program;
    },
    configure: (...lines: string[]) =>
      ns.run(
        'vtysh',
        ...where,
        '--config_dir',
        folder,
        ...['configure', ...lines].flatMap((line) => ['-c', line]),
      ),
  };
}

async function printer(feeds: object) {
  const ns = await rig.namespace('r');
  const interfaces = {
    red: { port: 1, tap: 'red', address: ['198.18.1.1/24', '2001:db8:1::1/64'] },
    blue: { port: 2, tap: 'blue', address: ['198.18.2.1/24', '2001:db8:2::1/64'] },
  };
  const program = ns.start(
    script(
      'test/support/route-printer.ts',
      rig.write(`${ns.name}.json`, { interfaces, 'route-feeds': feeds }),
    ),
  );
  const holds = (...routes: string[]) => eventually(() => expect(latest(program)).toEqual(routes));
  await holds();
  return { ns, program, holds };
}

describeAsRoot('the Linux routing table', [TAPS], () => {
  test('is followed through adds, replacements, metrics and deletions', async () => {
    const { ns, holds } = await printer({ linux: true });
    await ns.ip(
      'route add 192.0.2.0/24 via 198.18.1.2 metric 5',
      'route add 192.0.2.0/24 via 198.18.2.2 metric 9',
    );
    await holds('192.0.2.0/24 1/5 198.18.1.2%red');
    await ns.ip('route delete 192.0.2.0/24 metric 5');
    await holds('192.0.2.0/24 1/9 198.18.2.2%blue');
    await ns.ip(
      'route replace 192.0.2.0/24 metric 9 proto ospf nexthop via 198.18.1.2 nexthop via 198.18.2.2',
    );
    await holds('192.0.2.0/24 110/9 198.18.1.2%red 198.18.2.2%blue');
    await ns.ip(
      'route replace blackhole 192.0.2.0/24 metric 9',
      'route add 198.19.0.0/16 via 198.18.1.2 table 7',
    );
    await holds('192.0.2.0/24 1/9 discard');
  });

  test('IPv6 paths come and go one at a time', async () => {
    const { ns, holds } = await printer({ linux: true });
    await ns.ip(
      'route add 2001:db8:9::/48 via fe80::9 dev red',
      'route append 2001:db8:9::/48 via fe80::9 dev blue',
    );
    await holds('2001:db8:9::/48 1/1024 fe80::9%red fe80::9%blue');
    await ns.ip('route delete 2001:db8:9::/48 via fe80::9 dev red');
    await holds('2001:db8:9::/48 1/1024 fe80::9%blue');
  });

  test('routes that Linux removes without a word go too', async () => {
    const { ns, holds } = await printer({ linux: true });
    await ns.ip(
      'nexthop add id 1 via 198.18.1.2 dev red',
      'route add 192.0.2.0/24 nhid 1',
      'route add default via 198.18.2.2',
    );
    await holds('0.0.0.0/0 1/0 198.18.2.2%blue', '192.0.2.0/24 1/0 198.18.1.2%red');
    await ns.ip('link set blue down', 'nexthop replace id 1 via 198.18.1.7 dev red');
    await holds('192.0.2.0/24 1/0 198.18.1.7%red');
    await ns.ip('nexthop delete id 1');
    await holds();
  });

  test('a burst that overruns the socket is made good', async () => {
    const { ns, program } = await printer({ linux: true });
    program.child.kill('SIGSTOP');
    await ns.ip(
      Array.from(
        { length: 30_000 },
        (_, n) => `route add 198.19.${n >> 8}.${n & 255} via 198.18.1.2`,
      ).join('\n'),
    );
    program.child.kill('SIGCONT');
    await eventually(() => expect(latest(program)).toEqual({ count: 30_000 }));
  });
});

describeAsRoot("FRR's routes", [TAPS, `${FRR}/ospfd`], () => {
  test.each(['', 'no fpm use-next-hop-groups'])(
    'come over FPM, and outlast zebra (%s)',
    async (option) => {
      const { ns, program, holds } = await printer(FPM);
      const daemons = frr(ns);
      const zebraConfig = ['fpm address 127.0.0.1 port 2620', option];
      const zebra = await daemons.start('zebra', ...zebraConfig);
      const kept = ['ip route 192.0.2.0/24 198.18.1.2', 'ip route 192.0.2.0/24 198.18.2.2'];
      const staticd = await daemons.start('staticd');
      await daemons.configure(
        ...kept,
        'ipv6 route 2001:db8:9::/48 fe80::9 blue',
        'ip route 198.19.0.0/16 blackhole',
      );
      const both = '192.0.2.0/24 1/20 198.18.1.2%red 198.18.2.2%blue';
      await holds(both, '198.19.0.0/16 1/20 discard', '2001:db8:9::/48 1/20 fe80::9%blue');
      await daemons.configure('no ipv6 route 2001:db8:9::/48 fe80::9 blue');
      await holds(both, '198.19.0.0/16 1/20 discard');

      await zebra.stop('SIGKILL');
      await staticd.stop('SIGKILL');
      await program.says('zebra has gone');
      await sleep(1500);
      await holds(both, '198.19.0.0/16 1/20 discard');
      // A killed zebra leaves its routes in the kernel, and the next one may announce them again.
      await ns.ip('route delete blackhole 198.19.0.0/16');
      await daemons.start('zebra', ...zebraConfig);
      await daemons.start('staticd', ...kept);
      await holds(both);
    },
  );

  test('a route that OSPF learns through the TAPs moves a running flow', async () => {
    const [camera, head, tail, tv] = await Promise.all(
      ['camera', 'head', 'tail', 'tv'].map((name) => rig.namespace(name)),
    );
    await camera.link('eth0', head, 'p3');
    await head.link('p1', tail, 'p1');
    await head.link('p2', tail, 'p2');
    await tv.link('eth0', tail, 'p3');
    await camera.ip('address add 198.18.10.9/24 dev eth0', 'route add default via 198.18.10.1');
    await tv.ip('address add 198.18.20.9/24 dev eth0', 'route add default via 198.18.20.1');

    const routers: Service[] = [];
    const start = async (ns: Namespace, n: number, feeds: object) => {
      const interfaces = {
        red: { port: 1, device: 'p1', tap: 'red', address: `198.18.1.${n}/24` },
        blue: { port: 2, device: 'p2', tap: 'blue', address: `198.18.2.${n}/24` },
        lan: { port: 3, device: 'p3', tap: 'lan', address: `198.18.${n}0.1/24` },
      };
      const router = ns.start(
        p4pim(
          'run',
          '-c',
          rig.write(`${ns.name}.json`, { name: `r${n}`, interfaces, 'route-feeds': feeds }),
        ),
      );
      routers.push(router);
      await router.says('has started');
      const daemons = frr(ns);
      const link = (name: string, cost: number) => [
        `interface ${name}`,
        ...['network point-to-point', 'hello-interval 1', 'dead-interval 20', `cost ${cost}`].map(
          (line) => ` ip ospf ${line}`,
        ),
      ];
      await daemons.start('zebra', 'fpm address 127.0.0.1 port 2620');
      const ospf = [
        'router ospf',
        ` ospf router-id 198.18.255.${n}`,
        ' network 198.18.0.0/15 area 0',
      ];
      await daemons.start('ospfd', ...link('red', 10), ...link('blue', 20), ...ospf);
      return daemons;
    };
    const [, tailFrr] = await Promise.all([start(head, 1, { linux: true }), start(tail, 2, FPM)]);

    // A TCP connection shows that both switches have OSPF's routes, one from each kind of feed.
    await camera
      .start(
        node(
          `require('net').createServer((s) => s.on('error', () => {}).end('hello')).listen(7, '198.18.10.9', () => console.log('ready'))`,
        ),
      )
      .says('ready');
    const dial = `require('net').connect(7, '198.18.10.9').setTimeout(1000, () => process.exit(1)).pipe(process.stdout)`;
    await eventually(async () => expect(await tv.run(...node(dial))).toBe('hello'));
    await eventually(async () =>
      expect(await tail.ip('route show 198.18.10.0/24')).toContain('dev red'),
    );

    const receiver = tv.start(node(RECEIVER));
    camera.start(node(SENDER));
    const ports = ['p1', 'p2'];
    const bytesOn = async (port: string): Promise<number> =>
      JSON.parse(await tail.run('ip', '-json', '-stats', 'link', 'show', port))[0].stats64.rx.bytes;
    /** The ports of the last hop that carry the flow for half a second. */
    async function carrying() {
      const before = await Promise.all(ports.map(bytesOn));
      await sleep(500);
      const after = await Promise.all(ports.map(bytesOn));
      return ports.filter((_, i) => after[i]! - before[i]! > 5000);
    }
    await eventually(() => expect(latest(receiver).received).toBeGreaterThan(20));
    await eventually(async () => expect(await carrying()).toEqual(['p1']));

    const before = latest(receiver);
    await tailFrr.configure('interface red', 'ip ospf cost 100');
    await eventually(async () => expect(await carrying()).toEqual(['p2']));
    const moved = latest(receiver);
    await eventually(() => expect(latest(receiver).received).toBeGreaterThan(moved.received + 20));
    // Nothing holds the old path open while the new one is joined, so a few packets may go.
    expect(latest(receiver).lost - before.lost).toBeLessThan(25);
    expect(latest(receiver).duplicates).toBe(0);
    for (const router of routers) expect(router.log).not.toMatch(/Z error /);
    expect(await Promise.all(routers.map((router) => router.stop('SIGTERM')))).toEqual([0, 0]);
  });
});

const SENDER = `
  const socket = require('dgram').createSocket('udp4').bind(() => {
    let sequence = 0;
    socket.setMulticastTTL(8);
    setInterval(() => socket.send(String(sequence++).padEnd(1000), 5000, '232.1.1.1'), 20);
  });`;

const RECEIVER = `
  const socket = require('dgram').createSocket('udp4'), seen = new Set();
  let first, last, all = 0;
  socket.bind(5000, '232.1.1.1', () => socket.addSourceSpecificMembership('198.18.10.9', '232.1.1.1'));
  socket.on('message', (data) => (all++, seen.add((last = Number(data))), (first ??= last)));
  setInterval(() => console.log(JSON.stringify({
    received: seen.size, duplicates: all - seen.size, lost: last - first + 1 - seen.size,
  })), 200);`;
