import { join } from 'node:path';
import { type Namespace, Rig, node } from '../support/rig/netns';
import { describeAsRoot } from '../support/rig/suite';
import { eventually } from '../support/rig/wait';

const [GROUP, SOURCE] = ['232.1.1.1', '198.18.1.9'];
const p4pim = (...args: string[]) => [
  process.execPath,
  join(__dirname, '../../dist/cli/main.js'),
  ...args,
];
const studio = { port: 1, device: 'p1', address: '198.18.1.1/24' };
const lounge = {
  port: 2,
  address: '198.18.2.1/24',
  'static-joins': [{ group: GROUP, source: SOURCE }],
};
const SENDER = `
  const socket = require('dgram').createSocket('udp4');
  socket.bind(0, '${SOURCE}', () => {
    socket.setMulticastTTL(9);
    socket.setMulticastInterface('${SOURCE}');
    setInterval(() => socket.send(Buffer.alloc(1316), 5000, '${GROUP}'), 20);
  });`;

describeAsRoot('why follows a flow out of a Linux port', [], () => {
  let rig: Rig, box: Namespace, host: Namespace;
  const write = (output: object, more: object = {}) =>
    rig.write('router.json', { interfaces: { studio, lounge: { ...lounge, ...output } }, ...more });
  const finds = (pattern: RegExp) =>
    eventually(async () => expect(await box.run(...p4pim('why', GROUP))).toMatch(pattern));

  beforeEach(async () => {
    rig = new Rig();
    [box, host] = [await rig.namespace('box'), await rig.namespace('host')];
    await box.link('p1', host, 'eth1');
    await box.link('p2', host, 'eth2');
    await host.ip(`address add ${SOURCE}/24 dev eth1`);
    host.start(node(SENDER));
  });
  afterEach(() => rig.close());

  test('of the switch inside the router', async () => {
    await box.start(p4pim('run', '-c', write({}))).says('has started');
    await finds(/not flowing: no-port[^]*it has no device/);

    write({ device: 'p9' });
    await expect(box.run(...p4pim('reload', '--dry-run'))).rejects.toMatchObject({
      stdout: expect.stringContaining('there is no Linux interface p9'),
    });
    write({ device: 'p2' });
    await box.run(...p4pim('reload'));
    await finds(/is flowing/);

    await host.ip('link set eth2 mtu 1000');
    await finds(/not flowing: port-drops/);
    const scrape = `fetch('http://127.0.0.1:8559/metrics').then((r) => r.text()).then(console.log)`;
    expect(await box.run(...node(scrape))).toMatch(
      /p4pim_port_drops_total{port="2",device="p2",direction="send"} [1-9]/,
    );
    await box.ip('link set p2 mtu 1000');
    await finds(/not flowing[^]*MTU/);
  }, 90_000);

  test('of a switch that was not given it', async () => {
    await box.start(p4pim('switch', '-i', '1@p1')).says('is listening');
    const remote = { switch: { address: '127.0.0.1:9559' } };
    await box.start(p4pim('run', '-c', write({}, remote))).says('has started');
    await finds(/may not leave by lounge/);
    write({ device: 'p2' }, remote);
    await box.run(...p4pim('reload'));
    await finds(/not flowing: no-port[^]*has opened p2 as port 2/);
  }, 90_000);
});
