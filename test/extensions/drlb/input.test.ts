import { newLab, pimIn, watch } from '../../support/lab';
import { dropped, rows } from './lan';
import { loneRouter, stranger } from './stranger';

const MASKS = 'ffffffffffffffff00000000';
const CAP: [number, string] = [34, '00000000'];

async function hearing(options: [number, string][], priority = 1) {
  const lab = newLab(loneRouter({ drlb: true }));
  await lab.runUntil('2s');
  stranger(lab).hello(options, priority);
  await lab.runFor(10);
  return { lab, shown: rows(lab, 'a', 'drlb')[0], drops: dropped(lab, 'a', 'drlb') };
}

test("the DR's list is taken in the order given, whatever the reserved bits", async () => {
  const { shown } = await hearing([
    [34, 'abcdef00'],
    [35, `${MASKS}c0000201c0000202`],
  ]);
  expect(shown).toMatchObject({ dr: '198.18.9.200', candidates: ['192.0.2.1', '192.0.2.2'] });
});

test.each<[string, [number, string][], object]>([
  ['with no candidate', [CAP, [35, MASKS]], { 'empty-list': 1 }],
  ['of a ragged length', [CAP, [35, `${MASKS}c000020101`]], { 'bad-list-length': 1 }],
  [
    'of the other family',
    [CAP, [35, `${'ff'.repeat(48)}fe80${'00'.repeat(13)}01`]],
    { 'bad-candidate': 1 },
  ],
  ['shorter than its masks', [CAP, [35, 'ffffffff']], { 'bad-list-length': 1 }],
  [
    'with another algorithm',
    [
      [34, '00000001'],
      [35, `${MASKS}c0000201`],
    ],
    {},
  ],
  ['with no capability', [[35, `${MASKS}c0000201`]], {}],
  [
    'with a short capability',
    [
      [34, '00'],
      [35, `${MASKS}c0000201`],
    ],
    { 'bad-capability-length': 1 },
  ],
])('a list %s leaves the hosts to the DR', async (_, options, expected) => {
  const { shown, drops } = await hearing(options);
  expect(shown).toMatchObject({ dr: '198.18.9.200', candidates: [] });
  expect(drops).toEqual(expected);
});

test('a list from a router that is not the DR is ignored', async () => {
  const { lab, shown, drops } = await hearing([CAP, [35, `${MASKS}c0000201`]], 0);
  expect(shown.candidates).toEqual([lab.address('a')]);
  expect(drops).toEqual({ 'list-from-non-dr': 1 });
});

test.each<[string, [number, string][], string | undefined]>([
  ['by its Router ID', [[31, 'c000020900000007'], CAP], '192.0.2.9'],
  ['by its address if its Router ID is 0', [[31, '0000000000000007'], CAP], '198.18.9.2'],
  ['by its address if it has no Interface ID', [CAP], '198.18.9.2'],
  ['not at all with another algorithm', [[34, '00000001']], undefined],
])('as DR, we list a neighbour %s', async (_, options, listed) => {
  const file = loneRouter({ drlb: true });
  const lab = newLab({
    ...file,
    links: { lan: { ...file.links.lan, members: ['tv', 'x', 'a'] } },
    hosts: ['tv', 'x'],
  });
  await lab.runUntil('2s');
  const sent = watch(lab, 'lan', pimIn);
  stranger(lab, '198.18.9.2').hello(options);
  await lab.runFor(10);
  const expected = [lab.address('a'), ...(listed ? [listed] : [])];
  expect(rows(lab, 'a', 'drlb')[0].candidates).toEqual(expected);
  const hello: any = sent.at(-1)!.message;
  const list = hello.options.find(({ type }: any) => type === 35).value;
  expect([...list.subarray(12)].join('.')).toBe(expected.join('.'));
});

test.each([
  [{ drlb: true, passive: true }, /drlb needs Hellos/],
  [{ drlb: { 'group-mask': ['0.0.0.255', '0.0.255.0'] } }, /at most one mask of each family/],
  [{ drlb: { 'max-candidates': 0 } }, /from 1 to 48/],
  [{ drlb: { 'rp-msk': '0.0.0.255' } }, /rp-mask/],
  [{ bfd: true, pim: false }, /bfd watches PIM neighbours/],
  [{ bfd: { interval: '1ms' } }, /from 5ms to 60s/],
  [{ bfd: { mode: 'multihop' } }, /single-hop/],
  [{ bfd: { multiplier: 0 } }, /from 1 to 255/],
])('%j is refused', (settings, reason) => {
  expect(() => newLab(loneRouter(settings))).toThrow(reason);
});
