import { readFileSync } from 'node:fs';
import { setTimeout as sleep } from 'node:timers/promises';
import { type Namespace, Rig, type Service, node, p4pim, script } from '../support/rig/netns';
import { describeAsRoot } from '../support/rig/suite';

let a: Namespace, b: Namespace, middle: Namespace;

const startRelay = (namespace: Namespace, ...ports: string[]) =>
  namespace.start(script('test/support/linux-relay.ts', ...ports), { input: true });

async function addHost(host: Namespace, port: string, number: number) {
  await middle.ip(`link add ${port} type veth peer name eth0 netns ${host.pid}`);
  await host.ip(
    `link set eth0 address 02:00:00:00:00:0${number} up`,
    `address add 192.0.2.${number}/24 dev eth0`,
    `address add 2001:db8::${number}/64 dev eth0 nodad`,
  );
  await middle.ip(`link set ${port} up`);
}

/** An echo server, and a client that says whether its bytes came back. */
const ECHO = `
  require('net').createServer((socket) => socket.pipe(socket)).listen(7, '::');
  const udp = require('dgram').createSocket('udp6').bind(7, () => console.log('listening'));
  udp.on('message', (data, from) => udp.send(data, from.port, from.address));`;
const client = (host: string) => `
  const data = require('crypto').randomBytes(3e6), back = [];
  const udp = require('dgram').createSocket('${host.includes(':') ? 'udp6' : 'udp4'}');
  const socket = require('net').connect(7, '${host}').end(data).on('data', (part) => back.push(part));
  socket.on('close', () => udp.send('odd', 7, '${host}'));
  udp.on('message', (text) => console.log(text + ' ' + data.equals(Buffer.concat(back))) + udp.close());`;
const echoes = (host: string) => a.start(node(client(host))).says('odd true');

describeAsRoot('Linux ports', [], () => {
  let rig: Rig, relay: Service;

  beforeAll(async () => {
    rig = new Rig();
    [a, b, middle] = await Promise.all(['a', 'b', 'middle'].map((name) => rig.namespace(name)));
    await addHost(a, 'pa', 1);
    await addHost(b, 'pb', 2);
    relay = startRelay(middle, 'pa', 'pb');
    await Promise.all([relay.says('ready'), b.start(node(ECHO)).says('listening')]);
  });
  afterAll(() => rig.close());

  test.each(['192.0.2.2', '2001:db8::2'])(
    'hosts with offloads on speak TCP and UDP to %s',
    async (host) => {
      await echoes(host);
      const counters = await b.run('nstat', '-asz');
      expect(counters.match(/CsumErrors +[1-9]/g)).toBeNull();
    },
  );

  test.each(['8100a00a', '81000000', '88a8000581000006'])(
    'the VLAN tags %s are kept',
    async (tags) => {
      const frame = `020000000077020000000001${tags}88b5${'ab'.repeat(50)}`;
      const sender = startRelay(a, 'eth0');
      sender.child.stdin!.end(`eth0 ${frame}\n`);
      await relay.says(`{"name":"pa","frame":"${frame}"}`);
      expect(await sender.exited()).toBe(0);
    },
  );

  test.each([
    ['its peer', (state: string) => a.ip(`link set eth0 ${state}`)],
    ['the interface itself', (state: string) => middle.ip(`link set pa ${state}`)],
  ])('a port rests while %s is down, and works again after', async (_, set) => {
    const ticks = () => {
      const [user, system] = readFileSync(`/proc/${relay.child.pid}/stat`, 'utf8')
        .split(' ')
        .slice(13);
      return Number(user) + Number(system);
    };
    await set('down');
    await relay.says('{"name":"pa","up":false}');
    const before = ticks();
    await sleep(1000);
    expect(ticks() - before).toBeLessThan(10);
    await set('up');
    await relay.says('{"name":"pa","up":true}');
    await echoes('192.0.2.2');
  });

  test('a port follows its interface when that is deleted and made again', async () => {
    await middle.ip('link delete pa');
    await relay.says('{"name":"pa","up":false}');
    await addHost(a, 'pa', 1);
    await relay.says('{"name":"pa","up":true}');
    await echoes('192.0.2.2');
  });

  test('p4pim switch listens on loopback, and stops cleanly', async () => {
    const device = middle.start(p4pim('switch', '-i', '1@pa', '-i', '2@pb'));
    await device.says('listening on 127.0.0.1:9559');
    expect(await device.stop('SIGTERM')).toBe(0);
  });

  test.each([
    [[], '-i 1@nowhere', 2, 'There is no Linux interface "nowhere"'],
    [[], '-i pa', 2, 'Expected PORT@IFACE'],
    [[], '-i 510@pa', 2, 'Port 510 is the CPU port'],
    [['setpriv', '--bounding-set', '-net_raw'], '-i 1@pa', 1, 'root or CAP_NET_RAW'],
  ])('%j p4pim switch %s is refused', async (wrapper, flags, code, message) => {
    const run = middle.run(...wrapper, ...p4pim('switch', ...flags.split(' ')));
    await expect(run).rejects.toMatchObject({ code, stderr: expect.stringContaining(message) });
  });
});
