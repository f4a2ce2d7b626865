import { FAMILIES, unspecified } from '../../../src/core/address';
import { testEnvironment } from '../../support/environment';
import { generalQuery, lan } from './harness';

describe.each(FAMILIES)('IPv%i querier', (family) => {
  const state = (t: ReturnType<typeof lan>) => t.membership.interfaces()[0]!;

  test('two start-up queries, the first in a hurry, and then one every 125 s', () => {
    const t = lan(family);
    t.advance(300_000);
    expect(t.sent.map((q) => [q.at, q.maxResponseMs])).toEqual([
      [0, 1000],
      [31_250, 10_000],
      [156_250, 10_000],
      [281_250, 10_000],
    ]);
    const to = family === 4 ? '224.0.0.1' : 'ff02::1';
    expect(t.sent[0]).toMatchObject({ to, robustness: 2, queryIntervalMs: 125_000 });
  });

  test('the loser still sends its start-up queries, and no others', () => {
    const t = lan(family);
    t.query(9);
    t.advance(254_999);
    expect(t.sent.map((q) => q.at)).toEqual([0, 31_250]);
    expect(state(t)).toMatchObject({ isQuerier: false, querier: t.node(9) });
  });

  test('a newcomer with a higher address is answered, but not more than once a second', () => {
    const t = lan(family);
    t.advance(50_000);
    t.query(11);
    t.query(11);
    expect(t.sent.map((q) => q.at)).toEqual([0, 31_250, 50_000]);
    expect(state(t).isQuerier).toBe(true);
  });

  test("a non-querier adopts the querier's QRV and QQI, and drops them when it takes over", () => {
    const t = lan(family);
    t.query(1, { robustness: 3, queryIntervalMs: 20_000 });
    t.report('is-exclude');
    expect(t.view()!.expiresInMs).toBe(80_000);
    t.advance(65_000);
    expect(state(t)).toMatchObject({ isQuerier: true, robustness: 2, queryIntervalMs: 125_000 });
  });

  test('a query from the unspecified address wins nothing', () => {
    const t = lan(family);
    t.hear(generalQuery(family), unspecified(family));
    expect(state(t).isQuerier).toBe(true);
  });

  test('every timer can be set', () => {
    const link = {
      robustness: 3,
      'query-interval': '10s',
      'query-response-interval': '2s',
      'startup-query-interval': '1s',
      'startup-query-count': 4,
      'startup-response-interval': '500ms',
      'last-member-query-interval': '200ms',
      'last-member-query-count': 4,
    };
    const t = lan(family, { link });
    t.report('is-exclude');
    expect(t.view()!.expiresInMs).toBe(34_000);
    t.report('to-include');
    t.advance(13_000);
    expect(t.specific().map((q) => q.at)).toEqual([0, 200, 400, 600]);
    expect(t.general().map((q) => q.at)).toEqual([0, 1000, 2000, 3000, 13_000]);
    expect(t.general().map((q) => q.maxResponseMs)).toEqual([500, 2000, 2000, 2000, 2000]);
  });

  test.each([
    ['1900ms', 2000],
    ['128s', 128_000],
    ['271s', 272_000],
    ['31744s', 31_744_000],
  ])('a query interval of %s is announced as %i ms, and nobody takes over', (interval, qqi) => {
    const env = testEnvironment();
    const link = { robustness: 1, 'query-interval': interval };
    const other = lan(family, { env, self: 20, link });
    const querier = lan(family, { env, self: 1, link, onSend: other.deliver });
    env.clock.advance(5 * qqi);
    expect(other.sent).toHaveLength(1);
    expect(querier.sent.at(-1)!.queryIntervalMs).toBe(qqi);
  });

  test('in the version with no S flag, a leave is queried again only if nobody has answered', () => {
    const queriesAfter = (answered: boolean) => {
      const t = lan(family, { link: { 'igmp-version': 2, 'mld-version': 1 } });
      t.older(2);
      t.leave();
      t.advance(500);
      if (answered) t.older(2);
      t.advance(5000);
      return [t.specific().map((q) => q.at), t.forwards(1)];
    };
    expect(queriesAfter(false)).toEqual([[0, 1000], false]);
    expect(queriesAfter(true)).toEqual([[0], true]);
  });

  test('a query of another version is warned of once', () => {
    const warn = jest.fn();
    const env = testEnvironment();
    const t = lan(family, { env: { ...env, log: { ...env.log, warn } } });
    for (let i = 0; i < 3; i++) t.query(1, { version: 2 });
    expect(warn).toHaveBeenCalledTimes(1);
  });

  test('three routers: only the querier asks, and the next takes over before members expire', () => {
    const env = testEnvironment();
    const routers: ReturnType<typeof lan>[] = [1, 10, 20].map((self) =>
      lan(family, {
        env,
        self,
        onSend: (datagram) =>
          env.clock.after(0, () => {
            for (const t of routers) if (t.ip.address !== datagram.source) t.deliver(datagram);
          }),
      }),
    );
    const [first, second, third] = routers as [any, any, any];
    env.clock.advance(40_000);
    for (const t of routers) {
      t.report('to-exclude');
      t.report('to-include');
    }
    env.clock.advance(2000);
    expect(routers.map((t) => t.specific().length)).toEqual([2, 0, 0]);
    expect(routers.map((t) => t.told.size)).toEqual([0, 0, 0]);

    env.clock.advance(156_250 - 42_000);
    expect(first.sent.at(-1).at).toBe(156_250);
    for (const t of routers) t.report('is-exclude');
    first.membership.interfaceDown(first.ip);
    env.clock.advance(254_999);
    expect([state(second).querier, state(third).querier]).toEqual([first.node(1), first.node(1)]);
    env.clock.advance(1);
    expect(second.sent.at(-1).at).toBe(156_250 + 255_000);
    expect([state(second).isQuerier, state(third).querier]).toEqual([true, first.node(10)]);
    env.clock.advance(10_000);
    expect([second.forwards(1), third.forwards(1)]).toEqual([true, true]);
  });
});
