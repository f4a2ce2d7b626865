import { type ChildProcess, execFileSync, spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { describeIf, isRoot } from '../support/namespaces';

const ROOT = join(__dirname, '../..');
const RELAY = ['--import', 'tsx', join(ROOT, 'test/support/linux-relay.ts')];
const SWITCH = ['--import', 'tsx', join(ROOT, 'src/cli/main.ts'), 'switch'];
const [A, B, MIDDLE] = ['a', 'b', 'm'].map((name) => `ports${process.pid}${name}`) as [
  string,
  string,
  string,
];

const ip = (command: string) => execFileSync('ip', command.split(' '));
const children: ChildProcess[] = [];

/** Runs Node in a namespace. */
function start(namespace: string, args: string[]) {
  const child = spawn('ip', ['netns', 'exec', namespace, process.execPath, ...args], { cwd: ROOT });
  children.push(child);
  let output = '';
  for (const stream of [child.stdout, child.stderr]) stream.on('data', (data) => (output += data));
  /** Waits for `text`, and forgets what came up to there. */
  async function says(text: string) {
    for (let tries = 0; !output.includes(text); tries++) {
      if (tries === 1500) throw new Error(`Expected ${text} in: ${output}`);
      await sleep(20);
    }
    output = output.slice(output.indexOf(text) + text.length);
  }
  return { child, says };
}

function addHost(namespace: string, port: string, number: number) {
  ip(`-n ${MIDDLE} link add ${port} type veth peer name eth0 netns ${namespace}`);
  ip(`-n ${namespace} link set eth0 address 02:00:00:00:00:0${number} up`);
  ip(`-n ${namespace} address add 192.0.2.${number}/24 dev eth0`);
  ip(`-n ${namespace} address add 2001:db8::${number}/64 dev eth0 nodad`);
  ip(`-n ${MIDDLE} link set ${port} up`);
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
const echoes = (host: string) => start(A, ['-e', client(host)]).says('odd true');

describeIf(isRoot, 'root on Linux', 'Linux ports', () => {
  let relay: ReturnType<typeof start>;

  beforeAll(async () => {
    for (const namespace of [A, B, MIDDLE]) ip(`netns add ${namespace}`);
    ip(`-n ${MIDDLE} link set lo up`);
    addHost(A, 'pa', 1);
    addHost(B, 'pb', 2);
    relay = start(MIDDLE, [...RELAY, 'pa', 'pb']);
    await Promise.all([relay.says('ready'), start(B, ['-e', ECHO]).says('listening')]);
  });

  afterAll(() => {
    for (const child of children) child.kill('SIGKILL');
    for (const namespace of [A, B, MIDDLE]) spawnSync('ip', ['netns', 'delete', namespace]);
  });

  test.each(['192.0.2.2', '2001:db8::2'])(
    'hosts with offloads on speak TCP and UDP to %s',
    async (host) => {
      await echoes(host);
      const counters = execFileSync('ip', ['netns', 'exec', B, 'nstat', '-asz']).toString();
      expect(counters.match(/CsumErrors +[1-9]/g)).toBeNull();
    },
  );

  test.each(['8100a00a', '81000000', '88a8000581000006'])(
    'the VLAN tags %s are kept',
    async (tags) => {
      const frame = `020000000077020000000001${tags}88b5${'ab'.repeat(50)}`;
      const sender = start(A, [...RELAY, 'eth0']);
      sender.child.stdin.end(`eth0 ${frame}\n`);
      await relay.says(`{"name":"pa","frame":"${frame}"}`);
      expect(await once(sender.child, 'exit')).toEqual([0, null]);
    },
  );

  test.each([
    ['its peer', () => `${A} link set eth0`],
    ['the interface itself', () => `${MIDDLE} link set pa`],
  ])('a port rests while %s is down, and works again after', async (_, link) => {
    const ticks = () => {
      const [user, system] = readFileSync(`/proc/${relay.child.pid}/stat`, 'utf8')
        .split(' ')
        .slice(13);
      return Number(user) + Number(system);
    };
    ip(`-n ${link()} down`);
    await relay.says('{"name":"pa","up":false}');
    const before = ticks();
    await sleep(1000);
    expect(ticks() - before).toBeLessThan(10);
    ip(`-n ${link()} up`);
    await relay.says('{"name":"pa","up":true}');
    await echoes('192.0.2.2');
  });

  test('a port follows its interface when that is deleted and made again', async () => {
    ip(`-n ${MIDDLE} link delete pa`);
    await relay.says('{"name":"pa","up":false}');
    addHost(A, 'pa', 1);
    await relay.says('{"name":"pa","up":true}');
    await echoes('192.0.2.2');
  });

  test('p4pim switch listens on loopback, and stops cleanly', async () => {
    const { child, says } = start(MIDDLE, [...SWITCH, '-i', '1@pa', '-i', '2@pb']);
    await says('listening on 127.0.0.1:9559');
    child.kill('SIGTERM');
    expect(await once(child, 'exit')).toEqual([0, null]);
  });

  test.each([
    [[], '-i 1@nowhere', 2, 'There is no Linux interface "nowhere"'],
    [[], '-i pa', 2, 'Expected PORT@IFACE'],
    [[], '-i 510@pa', 2, 'Port 510 is the CPU port'],
    [['setpriv', '--bounding-set', '-net_raw'], '-i 1@pa', 1, 'root or CAP_NET_RAW'],
  ])('%j p4pim switch %s is refused', (wrapper, flags, status, message) => {
    const args = [
      'netns',
      'exec',
      MIDDLE,
      ...wrapper,
      process.execPath,
      ...SWITCH,
      ...flags.split(' '),
    ];
    const result = spawnSync('ip', args, { cwd: ROOT, encoding: 'utf8', timeout: 60_000 });
    expect(result).toMatchObject({ status, stderr: expect.stringContaining(message) });
  });
});
