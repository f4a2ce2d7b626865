import type { Bench } from '../../../support/pim';
import { scenarios } from '../tables';

/** The route to `root` is through C, and A is the secondary for as long as it is not the primary. */
function protectedBy(r: Bench, root: string) {
  const secondary = r.link('up').neighbors.get(r.at('A'));
  jest
    .spyOn(r.pim.hooks, 'secondaryNeighbor')
    .mockImplementation((_, { path }) => (path?.interface.name === 'side' ? secondary : undefined));
  return r.route(root, 'C');
}

describe("the secondary's link becomes the RPF interface", () => {
  const wonBy = (r: Bench, winner: 'A' | 'B') =>
    protectedBy(r, 'S').want('S').assert(winner).wait(5).mark();
  scenarios([/Join/, 10], {
    'an Assert winner there is forgotten, and the next hop is joined at once': [
      (r) => wonBy(r, 'B').route('S', 'A'),
      '0 Join(S,G) to A',
    ],
    'a winner that is the next hop is joined already': [(r) => wonBy(r, 'A').route('S', 'A')],
  });
});

describe("another router's Prune(S,G,rpt) to our secondary", () => {
  const shared = (r: Bench) => protectedBy(r, 'RP').want('*');
  const pruned = (r: Bench) => r.wait(5).mark().overhear('Join(*,G) Prune(S,G,rpt)');
  scenarios([/ to A/, 10], {
    'is overridden for that source alone': [(r) => pruned(shared(r)), '0 Join(S,G,rpt) to A'],
    'stands if we have pruned the source too': [(r) => pruned(shared(r).exclude('S'))],
    'does not draw our Prune of another source': [
      (r) => pruned(shared(r).exclude('S2')),
      '0 Join(S,G,rpt) to A',
    ],
  });
});
