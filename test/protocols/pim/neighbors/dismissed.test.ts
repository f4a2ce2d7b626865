import { hostPrefix } from '../../../../src/core/prefix';
import { type Bench, inBothFamilies } from '../../../support/pim';
import { scenarios } from '../tables';

/** Removes a neighbour as BFD does, with 105 s of its holdtime left. */
function dismiss(r: Bench, link: string, peer: string, hello: object = {}) {
  r.hello(peer, { holdtime: 105, ...hello });
  r.link(link).neighbors.get(r.at(peer))!.expire('BFD');
  return r.wait(0);
}

describe('a Prune from the only neighbour', () => {
  const joined = (r: Bench) =>
    dismiss(r.hello('Z', { holdtime: 0 }), 'down', 'Y').tell('X', 'Join(S,G)');
  const prune = (r: Bench) => r.mark().tell('X', 'Prune(S,G)');
  scenarios([/^[+-]|echo/, 10], {
    'waits for a dismissed router, and is echoed': [
      (r) => prune(joined(r)),
      '3 -down',
      '3 Prune(S,G) echo on down',
    ],
    'can be overridden by it': [(r) => prune(joined(r)).wait(2).tell('Y', 'Join(S,G)')],
    'acts at once when its holdtime has run out': [(r) => prune(joined(r).wait(106)), '0 -down'],
  });
});

inBothFamilies((bench) => {
  /** The RP that the group has after `from` forwards a Bootstrap of the BSR RP2. */
  function rpAfterBootstrap(r: Bench, from: string) {
    const rps = [{ address: r.at('RP'), holdtime: 150, priority: 1 }];
    r.receive(from, {
      type: 'bootstrap',
      noForward: false,
      fragmentTag: 1,
      hashMaskLength: 30,
      priority: 64,
      bsr: r.at('RP2'),
      groups: [{ group: hostPrefix(r.at('G')), rpCount: 1, rps }],
    });
    return r.pim.rp(r.at('G'))?.address;
  }
  const withNoRp = () => bench({ settings: { rp: [] } });

  test('a Bootstrap counts from a dismissed RPF neighbour, and from no other', () => {
    const r = dismiss(dismiss(withNoRp(), 'up', 'A'), 'up', 'B');
    expect(rpAfterBootstrap(r, 'B')).toBeUndefined();
    expect(rpAfterBootstrap(r, 'A')).toBe(r.at('RP'));
  });

  test('a Bootstrap counts when the route names a secondary address of that neighbour', () => {
    const r = withNoRp();
    const other = r.global(1, 77);
    dismiss(r.route('RP2', 'A', 20, other), 'up', 'A', { addressList: [other] });
    expect(rpAfterBootstrap(r, 'A')).toBe(r.at('RP'));
  });

  test("a Bootstrap no longer counts when that neighbour's holdtime has run out", () => {
    expect(rpAfterBootstrap(dismiss(withNoRp(), 'up', 'A').wait(106), 'A')).toBeUndefined();
  });
});
