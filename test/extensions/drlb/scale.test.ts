import { Group } from '../../../src/protocols/pim/state/group';
import { encodeIp } from '../../../src/wire/ip';
import { encodeUdp } from '../../../src/wire/udp';
import { newLab } from '../../support/lab';
import { configure, rows } from './lan';

const group = '239.1.1.1';
const ETHERNET = Buffer.from('01005e0101010200000000990800', 'hex');

function frameFrom(source: string): Buffer {
  const datagram = { sourcePort: 9, destinationPort: 9, payload: new Uint8Array(8) };
  const payload = encodeUdp(datagram, source, group);
  const packet = encodeIp({ source, destination: group, protocol: 17, ttl: 64, payload });
  return Buffer.concat([ETHERNET, packet]);
}

/** The (S,G) states visited in handing over one group whose sources each send once a second. */
async function visits(sources: number): Promise<number> {
  const lab = newLab({
    'all-routers': { rp: [{ address: 'head' }], interfaces: { lan: { drlb: true } } },
    routers: { head: {}, a: { interfaces: { lan: { 'dr-priority': 5 } } }, b: {} },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'head'], subnet: '10.0.0.0/8' },
      'head-a': { members: ['head', 'a'] },
      'head-b': { members: ['head', 'b'] },
      lan: { members: ['a', 'b', 'tv'] },
    },
    events: [{ at: '0s', join: group, host: 'tv' }],
  });
  await lab.runUntil('8s');
  let next = 0;
  const timer = lab.clock.after(0, () => {
    lab.link('studio').inject(frameFrom(`10.0.1.${next++ % sources}`), 'camera');
    timer.start(1000 / sources);
  });
  await lab.runUntil('12s');
  let count = 0;
  const { sources: all } = Group.prototype;
  const spy = jest.spyOn(Group.prototype, 'sources').mockImplementation(function* (this: Group) {
    for (const each of all.call(this)) yield (count++, each);
  });
  configure(lab, 'b', { 'dr-priority': 9 });
  await lab.runUntil('17s').finally(() => spy.mockRestore());
  expect(rows(lab, 'a', 'gdr')).toMatchObject([{ role: 'handed-over' }]);
  return count;
}

test('handing over ten times the sources is ten times the work', async () => {
  const few = await visits(20);
  expect(await visits(200)).toBeLessThanOrEqual(12 * few);
});
