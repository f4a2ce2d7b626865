import { NO_INTERFACE } from '../../../../src/core/interface';
import { inBothFamilies } from '../../../support/pim';

inBothFamilies((bench, family) =>
  test('a restarted BIDIR RP that has yet to relearn its role yields a link to a new DF', () => {
    const r = bench({ settings: { rp: [] } });
    const yieldDf = jest.fn();
    r.pim.inheritance.adopt({ entries: [], durationMs: 90_000, narrow() {}, yieldDf });
    r.receive('X', {
      type: 'df-election',
      subtype: 'winner',
      rp: r.at('ME'),
      preference: 110,
      metric: 10,
    });
    expect(yieldDf.mock.calls).toEqual([[family, r.link('down').id, NO_INTERFACE]]);
  }),
);
