import { FAMILIES } from '../../../../src/core/address';
import { bsRandOverride } from '../../../../src/protocols/pim/rp/bsr/timers';
import { type Router, router } from './harness';

const candidate = { bsr: { 'candidate-bsr': {} } };

describe.each(FAMILIES)('IPv%i', (family) => {
  const from =
    (n: number, priority = 64) =>
    (t: Router) =>
      t.hear(t.bsm(n, [t.entry(t.range(1), [7])], { priority }));
  const expiry = (t: Router) => t.advance(t.election().timerMs);

  /** Runs one cell from a settled state. We are router 50, at priority 64. */
  function cell(t: Router, event: (t: Router) => void) {
    t.sent.length = 0;
    event(t);
    t.advance(0);
    const { state, timerMs } = t.election();
    const sent = t.sentRight().map((bsm) => (bsm.bsr === t.at(50) ? 'originate' : 'forward'));
    return [state, sent.join(), t.rp(t.group(1)) !== undefined, Math.floor(timerMs / 1000)];
  }

  describe('RFC 5059 §3.1.1: next state, BSM sent, RP-Set stored, Bootstrap Timer', () => {
    const enter: Record<string, (t: Router) => void> = {
      pending: (t) => t.advance(1000),
      elected: (t) => t.advance(25_000),
      candidate(t) {
        t.hear(t.bsm(60));
        t.advance(10_000);
      },
    };
    test.each([
      ['candidate', 'a better BSR', from(70), ['candidate', 'forward', true, 130]],
      ['candidate', 'the BSR', from(60), ['candidate', 'forward', true, 130]],
      ['candidate', 'a worse BSR', from(55), ['candidate', '', false, 120]],
      ['candidate', 'the BSR, now worse than us', from(60, 1), ['pending', 'forward', false, 5]],
      ['candidate', 'departure: its goodbye', from(60, 0), ['pending', 'forward', true, 5]],
      ['candidate', 'its timer', expiry, ['pending', '', false, 5]],
      ['pending', 'a better BSR', from(40, 65), ['candidate', 'forward', true, 130]],
      ['pending', 'a worse BSR', from(40), ['pending', 'forward', false, 4]],
      ['pending', 'its timer', expiry, ['elected', 'originate', false, 60]],
      ['elected', 'a better BSR', from(60), ['candidate', 'forward', true, 130]],
      ['elected', 'a worse BSR', from(60, 63), ['elected', 'originate', false, 60]],
      ['elected', 'its timer', expiry, ['elected', 'originate', false, 60]],
    ])('%s, and %s', (state, _, event, expected) => {
      const t = router(family, { config: candidate });
      enter[state]!(t);
      expect(t.election().state).toBe(state);
      expect(cell(t, event)).toEqual(expected);
    });

    test('the BSR may lower its priority and stay, while it is still better than us', () => {
      const t = router(family, { config: candidate });
      from(60, 200)(t);
      expect(cell(t, from(60, 100))).toEqual(['candidate', 'forward', true, 130]);
      expect(t.election().bsr!.priority).toBe(100);
    });

    test('worse BSMs cannot make the BSR send faster than BS_Min_Interval', () => {
      const t = router(family, { config: candidate });
      for (let second = 0; second < 30; second++) {
        from(40)(t);
        t.advance(1000);
      }
      const own = t.sentRight().filter((bsm) => bsm.bsr === t.at(50));
      expect(own.map((bsm) => bsm.at)).toEqual([5000, 15_000, 25_000]);
    });
  });

  describe('RFC 5059 §3.1.2', () => {
    test('Accept Any takes any BSM', () => {
      expect(cell(router(family), from(1, 0))).toEqual(['accept-preferred', 'forward', true, 130]);
    });

    test.each([
      ['a better BSR', from(70), ['accept-preferred', 'forward', true, 130]],
      ['the BSR at a lower priority', from(60, 0), ['accept-preferred', 'forward', true, 130]],
      ['a worse BSR', from(59), ['accept-preferred', '', false, 120]],
      ['its timer', expiry, ['accept-any', '', false, 0]],
    ])('Accept Preferred, and %s', (_, event, expected) => {
      const t = router(family);
      t.hear(t.bsm(60));
      t.advance(10_000);
      expect(cell(t, event)).toEqual(expected);
    });

    test.each([{}, candidate])('losing the BSR refreshes the RP-Set once (%j)', (config) => {
      const t = router(family, { config });
      from(60)(t);
      t.advance(130_000 + 149_999);
      expect(t.rp(t.group(1))).toBe(t.at(7));
      t.advance(1);
      expect(t.rp(t.group(1))).toBeUndefined();
    });

    test('a zone is learnt from a BSM, and forgotten SZ_Timeout after its BSR', () => {
      const t = router(family);
      t.hear(t.bsm(60, [t.scoped(t.zone, [7])]));
      expect([t.election(true).state, t.election().state]).toEqual([
        'accept-preferred',
        'accept-any',
      ]);
      t.advance(130_000 + 1_299_999);
      expect(t.election(true).state).toBe('accept-any');
      t.advance(1);
      expect([t.election(true), t.clock.timerCount]).toEqual([undefined, 0]);
    });
  });

  describe('reloads', () => {
    test('a new candidate leaves a better BSR alone, and replaces a worse one', () => {
      const t = router(family);
      from(60)(t);
      t.configure(candidate);
      expect(t.election().state).toBe('candidate');
      t.configure({ bsr: { 'candidate-bsr': { priority: 65 } } });
      t.advance(6000);
      expect(t.election().state).toBe('elected');
    });

    test.each([
      ['stands down', (t: Router) => t.configure({})],
      ['loses its address', (t: Router) => t.setLocal([])],
      ['stops', (t: Router) => t.rpSet.stop()],
    ])('a BSR that %s sends a last BSM at priority 0', (_, action) => {
      const t = router(family, { config: candidate });
      t.advance(5000);
      action(t);
      t.advance(600_000);
      expect(t.sentRight().map((bsm) => bsm.priority)).toEqual([64, 0]);
      expect(t.clock.timerCount).toBe(0);
    });

    test('turning BSR off forgets its RPs', () => {
      const t = router(family);
      from(60)(t);
      t.configure({ bsr: { enabled: false } });
      from(60)(t);
      expect([t.rp(t.group(1)), t.env.drops]).toEqual([undefined, { 'bsr/disabled': 1 }]);
      expect(t.changes).toEqual([t.range(1), t.range(1)]);
    });
  });
});

test('addresses compare as unsigned numbers', () => {
  const t = router(4);
  for (const bsr of ['9.0.0.1', '200.0.0.1', '100.0.0.2']) t.hear(t.bsm(1, [], { bsr }));
  expect(t.election().bsr!.address).toBe('200.0.0.1');
});

test('BS_Rand_Override follows RFC 5059 §5', () => {
  const weight = (priority: number, address: string) => ({ priority, address });
  expect(bsRandOverride(weight(64, '10.0.0.1'))).toBe(5000);
  expect(bsRandOverride(weight(64, '10.0.0.1'), weight(64, '10.0.1.0'))).toBe(5500);
  expect(bsRandOverride(weight(0, '128.0.0.0'), weight(255, '10.0.0.1'))).toBe(22_000);
  expect(bsRandOverride(weight(1, '2001::1'), weight(1, '2001::1:0'))).toBe(5250);
  expect(bsRandOverride(weight(1, '4000::'), weight(4, '2001::1'))).toBe(10_500);
});
