import { decodeBfd } from '../../../src/wire/bfd';
import { newLab } from '../../support/lab';
import { VECTOR } from '../../wire/vectors';
import { dropped, rows } from '../drlb/lan';
import { loneRouter, stranger } from '../drlb/stranger';

const BYTES = Buffer.from(VECTOR.bfd, 'hex');
const UP = decodeBfd(BYTES);
const HEAD: [number, string] = [39, '0000002a'];

async function start(more = {}) {
  const lab = newLab(loneRouter({ bfd: true }, more));
  await lab.runUntil('1s');
  const tails = () => rows(lab, 'a', 'bfd').filter(({ type }) => type === 'tail');
  const neighbors = () => [
    ...[...lab.router('a').controller!.pim.interfaces()][0].neighbors.keys(),
  ];
  return { lab, tails, neighbors, other: stranger(lab) };
}

test("another router's head is followed, and its silence removes it", async () => {
  const { lab, tails, neighbors, other } = await start();
  other.hello([HEAD]);
  await lab.runFor('5s');
  expect(neighbors()).toEqual([other.address]);
  other.bfd(BYTES);
  await lab.runFor(299);
  expect(tails()).toMatchObject([{ state: 'up', detectionMs: 300, remoteDiscriminator: 42 }]);
  await lab.runFor(3);
  expect(neighbors()).toEqual([]);
});

test.each([
  ['bad-ttl', UP, { ttl: 254 }],
  ['bad-destination', UP, { to: '224.0.0.1' }],
  ['bad-destination', { ...UP, multipoint: false, state: 'down' as const }, {}],
  ['no-session', { ...UP, myDiscriminator: 43 }, {}],
  ['authenticated', { ...UP, authentication: Uint8Array.of(1, 4, 1, 65) }, {}],
  ['zero-interval', { ...UP, desiredMinTx: 0 }, {}],
  ['bad-bfd', { ...UP, yourDiscriminator: 1 }, {}],
  ['bad-bfd', { ...UP, state: 'init' as const }, {}],
  ['truncated', BYTES.subarray(0, 20), {}],
])('%s is counted, and brings no session up', async (reason, packet, how) => {
  const { lab, tails, other } = await start();
  other.hello([HEAD]);
  other.bfd(packet, how);
  await lab.runFor(10);
  expect(dropped(lab, 'a', 'bfd')).toEqual({ [reason]: 1 });
  expect(tails()).toMatchObject([{ state: 'down' }]);
});

test.each([
  ['zero-discriminator', '00000000'],
  ['bad-option-length', '002a'],
])('an option with %s makes a neighbour, and no session', async (reason, hex) => {
  const { lab, tails, neighbors, other } = await start();
  other.hello([[39, hex]]);
  await lab.runFor(10);
  expect([neighbors(), tails()]).toEqual([[other.address], []]);
  expect(dropped(lab, 'a', 'bfd')).toEqual({ [reason]: 1 });
});

test.each(['its option', 'AdminDown'])('a head that ends by %s is kept', async (how) => {
  const { lab, neighbors, other } = await start();
  other.hello([HEAD]);
  other.bfd(UP);
  if (how === 'AdminDown') other.bfd({ ...UP, state: 'admin-down' });
  else other.hello([]);
  await lab.runFor('2s');
  expect(neighbors()).toEqual([other.address]);
});

test('sessions are limited, and one whose neighbour is gone makes room', async () => {
  const { lab, tails, neighbors } = await start({ 'bfd-session-limit': 2 });
  const others = [11, 12, 13].map((n) => stranger(lab, `198.18.9.${n}`));
  for (const other of others) other.hello([HEAD]);
  others[0].bfd(UP);
  await lab.runFor(10);
  expect([neighbors().length, tails().length]).toEqual([3, 2]);
  expect(dropped(lab, 'a', 'bfd')).toEqual({ 'session-limit': 1 });
  await lab.runFor('1s');
  others[2].hello([HEAD]);
  await lab.runFor(10);
  expect(tails().map(({ neighbor }) => neighbor)).toEqual(['198.18.9.12', '198.18.9.13']);
});
