import { hostPrefix } from '../../../src/core/prefix';
import { seal } from '../../../src/wire/checksum';
import { ALL_PIM_ROUTERS, type JoinPrune, type PimMessage } from '../../../src/wire/pim/messages';
import { type Bench, inBothFamilies } from '../../support/pim';

const HELLO: PimMessage = { type: 'hello', holdtime: 100, drPriority: 99, options: [] };
const join = (r: Bench, entries = 'Join(S2,G)') =>
  r.joinPrune(entries, r.onLink(3, 5)) as JoinPrune;
const withSet = (r: Bench, fields: object) => ({
  ...join(r),
  groups: [{ ...join(r).groups[0], ...fields }],
});

/** X sends a damaged message whose checksum is right. */
const resealed = (r: Bench, message: PimMessage, change: (bytes: Uint8Array) => Uint8Array) =>
  r.receive('X', message, {
    damage(bytes) {
      const damaged = change(bytes).fill(0, 2, 4);
      seal(damaged, { source: r.at('X'), destination: ALL_PIM_ROUTERS[r.family] }, 103);
      return damaged;
    },
  });

const state = (r: Bench) => ({
  entries: [...r.entries.values()],
  trees: [...r.pim.tib.trees()].map((tree) => [
    tree.source,
    tree.group,
    tree.joins.key,
    tree.asserts.length,
  ]),
  links: [...r.pim.interfaces()].map(({ dr, neighbors }) => [
    dr,
    [...neighbors.values()].map(({ hello }) => hello),
  ]),
});

inBothFamilies((bench, family) => {
  const busy = () => bench().tell('X', 'Join(*,G) Join(S,G)').data('up').wait(5).mark();
  const linkScope = family === 4 ? '224.0.0.99' : 'ff02::99';

  test.each<[string, string, (r: Bench) => unknown]>([
    [
      'bad-checksum',
      'a flipped bit',
      (r) =>
        r.receive('X', join(r), { damage: (b) => b.map((byte, i) => (i === 9 ? byte ^ 1 : byte)) }),
    ],
    ['bad-version', 'PIM version 1', (r) => resealed(r, join(r), (b) => b.fill(0x13, 0, 1))],
    [
      'unknown-type',
      'a Graft',
      (r) => r.receive('X', { type: 'raw', code: 6, flags: 0, body: new Uint8Array(8) }),
    ],
    ['truncated', 'a Hello cut within an option', (r) => resealed(r, HELLO, (b) => b.slice(0, -1))],
    [
      'truncated',
      'more groups counted than sent',
      (r) =>
        resealed(r, join(r), (b) => b.fill(255, family === 4 ? 11 : 23, family === 4 ? 12 : 24)),
    ],
    [
      'oversized',
      'more sources sent than counted',
      (r) => resealed(r, join(r), (b) => Uint8Array.of(...b, ...b.slice(family === 4 ? -8 : -20))),
    ],
    ['no-hello', "a stranger's Join", (r) => r.receive(r.onLink(3, 77), join(r), { link: 'down' })],
    [
      'no-hello',
      "a stranger's Assert",
      (r) => r.receive(r.onLink(3, 77), r.assertion(), { link: 'down' }),
    ],
    ['bad-destination', 'a unicast Hello', (r) => r.receive('X', HELLO, { to: r.onLink(3, 5) })],
    ['bad-destination', 'a unicast Join', (r) => r.receive('X', join(r), { to: r.onLink(3, 5) })],
    [
      'bad-destination',
      'an Assert to another group',
      (r) => r.receive('X', r.assertion(), { to: linkScope }),
    ],
    ['bad-destination', 'a multicast Register', (r) => r.register({ to: ALL_PIM_ROUTERS[family] })],
    ['bad-sender', 'a Hello from address zero', (r) => r.hello('*', {}, 'down')],
    ['own-address', 'our own Hello', (r) => r.hello(r.onLink(3, 5), {}, 'down')],
    ['sender-not-on-link', 'a Hello from afar', (r) => r.hello('DR', {}, 'down')],
    [
      'bad-group',
      'a Join for a range',
      (r) => r.receive('X', withSet(r, { group: { address: r.at('G'), length: 24 } })),
    ],
    [
      'bad-group',
      'a Join for a link-scope group',
      (r) => r.receive('X', withSet(r, { group: hostPrefix(linkScope) })),
    ],
    ['bad-source', 'a Join for a multicast source', (r) => r.tell('X', 'Join(SSM,G)')],
    ['bad-source', 'an (S,G) Assert with no source', (r) => r.assert('X', { source: '*' })],
    ['wrong-rp', 'a Join(*,G) for another RP', (r) => r.tell('C', 'Join(*RP2,G)')],
    [
      'shared-tree-in-ssm-range',
      'a source-specific Join(*,G)',
      (r) => Object.assign(r, { group: 'SSM' }).tell('X', 'Join(*,G)'),
    ],
    ['not-from-rp', "a stranger's Register-Stop", (r) => r.registerStop('S', 'DR')],
    [
      'unroutable-data',
      'data from address zero',
      (r) => Object.assign(r, { source: '*' }).data('down'),
    ],
  ])('%s: %s', (reason, _, send) => {
    const r = busy();
    const before = state(r);
    send(r);
    expect(r.env.drops).toEqual({ [`pim/${reason}`]: 1 });
    expect(state(r.wait(5))).toEqual(before);
    expect(r.sent).toEqual([]);
  });

  test('a Join/Prune or an Assert cut at any length is counted, and no part of it is used', () => {
    const r = busy();
    const before = state(r);
    let cuts = 0;
    for (const message of [join(r, 'Join(S2,G) Prune(S,G)'), r.assertion()]) {
      for (let length = 4, whole = Infinity; length < whole; length++, cuts++) {
        resealed(r, message, (bytes) => ((whole = bytes.length), bytes.slice(0, length)));
      }
    }
    expect(r.env.drops).toEqual({ 'pim/truncated': cuts });
    expect(state(r.wait(5))).toEqual(before);
  });

  test('padding after an Assert is no fault', () => {
    const r = busy();
    resealed(r, r.assertion(), (bytes) => Uint8Array.of(...bytes, 0, 0));
    expect([r.forwards(), r.env.drops]).toEqual([[], {}]);
  });

  test('an unknown Hello option is no fault', () => {
    const r = bench().hello('D', { options: [{ type: 64999, value: new Uint8Array(3) }] });
    expect([r.link('lan').neighbors.size, r.env.drops]).toEqual([1, {}]);
  });
});
