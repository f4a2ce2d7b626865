import { ETHER_TYPE, encodeFrame, multicastMac } from '../../../src/wire/ethernet';
import { encodeIp } from '../../../src/wire/ip';
import { encodePim } from '../../../src/wire/pim/codec';
import { newLab } from '../../support/lab';
import { rows } from '../drlb/lan';
import { loneRouter } from '../drlb/stranger';

const ALL = '224.0.0.13';
const [ONE, TWO, SHARED] = [11, 12, 13].map((host) => `198.18.9.${host}`);

async function start(more = {}) {
  const lab = newLab(loneRouter({ bfd: { mode: 'single-hop' } }, more));
  await lab.runUntil('1s');
  /** Sends a Hello, and gives the sessions that there then are. */
  return async (source: string, ...addressList: string[]) => {
    const hello = { type: 'hello' as const, holdtime: 105, addressList, options: [] };
    const payload = encodePim(hello, source, ALL);
    lab.link('lan').inject(
      encodeFrame({
        destination: multicastMac(ALL),
        source: '02:00:00:00:99:99',
        etherType: ETHER_TYPE.ipv4,
        payload: encodeIp({ source, destination: ALL, protocol: 103, ttl: 1, payload }),
      }),
    );
    await lab.runFor(10);
    return rows(lab, 'a', 'bfd').map(({ neighbor, clients }) => `${neighbor} ${clients}`);
  };
}

test("a Hello that lists another neighbour's address does not take its session", async () => {
  const hello = await start();
  await hello(ONE);
  expect(await hello(TWO, ONE)).toEqual([`${ONE} pim`, `${TWO} pim`]);
});

test("a next hop whose address moves to another router follows that one's session", async () => {
  const hello = await start({ routes: [{ prefix: '192.0.2.0/24', via: SHARED, bfd: true }] });
  await hello(TWO);
  expect(await hello(ONE, SHARED)).toEqual([`${TWO} pim`, `${ONE} pim, routes`]);
  await hello(TWO, SHARED);
  expect(await hello(ONE)).toEqual([`${TWO} pim, routes`, `${ONE} pim`]);
});
