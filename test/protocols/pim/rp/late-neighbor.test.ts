import { FAMILY_CASES, chain, newLab } from '../../../support/lab';

describe.each(FAMILY_CASES)(
  'IPv$family: a BSR whose first neighbour is late',
  ({ family, asm }) => {
    /** r1 is the BSR and a poor RP. r3, two hops away, is the better RP. */
    function network(events: object[]) {
      const routers = {
        r1: { bsr: { 'candidate-bsr': {}, 'candidate-rp': { priority: 200 } } },
        r2: {},
        r3: { bsr: { 'candidate-rp': { priority: 1 } } },
      };
      const lab = newLab({ ...chain(), routers, events, duration: '5m' });
      const rps = (...names: string[]) =>
        names.map((name) => lab.router(name).controller!.pim.rp(asm)?.address);
      return { lab, rps, best: lab.address('r3', family) };
    }

    test('announces the whole RP-Set soon after', async () => {
      const { lab, rps, best } = network([
        { at: '0s', down: 'r1-r2' },
        { at: '8s', restore: 'r1-r2' },
      ]);
      await lab.runUntil('29s');
      expect(rps('r1', 'r2', 'r3')).toEqual([best, best, best]);
    });

    test('after a restart displaces none of the RPs in use', async () => {
      const { lab, rps, best } = network([
        { at: '30s', 'power-off': 'r1' },
        { at: '30s', down: 'r1-r2' },
        { at: '31s', 'power-on': 'r1' },
        { at: '39s', restore: 'r1-r2' },
      ]);
      for (let second = 29; second < 160; second++) {
        await lab.runUntil(second * 1000);
        expect(rps('r2', 'r3')).toEqual([best, best]);
        if (second >= 45) expect(rps('r1')).toEqual([best]);
      }
    });
  },
);
