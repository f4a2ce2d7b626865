import { InputError } from '../core/errors';
import { didYouMean } from '../files/suggest';
import type { Router } from '../router/router';
import { checkSelection } from './show';
import type { Selection } from './view';

interface Clearable {
  readonly filters: readonly (keyof Selection)[];
  /** Says how many things it cleared. */
  clear(router: Router, selection: Selection): number;
}

const CLEARABLE: Record<string, Clearable> = {
  counters: {
    filters: [],
    clear({ drops, sent, received }) {
      const count = drops.list().length + sent.list().length + received.list().length;
      for (const counters of [drops, sent, received]) counters.clear();
      return count;
    },
  },
  groups: {
    filters: ['group', 'interface'],
    clear: ({ membership }, selection) => membership.clear(selection),
  },
  mroute: { filters: ['group', 'source'], clear: ({ pim }, selection) => pim.clear(selection) },
  neighbors: {
    filters: ['interface'],
    clear({ pim }, selection) {
      const links = [...pim.interfaces()].filter(
        ({ name }) => name === (selection.interface ?? name),
      );
      const neighbors = links.flatMap((link) => [...link.neighbors.values()]);
      for (const neighbor of neighbors) neighbor.expire('it was cleared');
      // A new Generation ID makes them answer at once, and send their Joins again.
      for (const link of links) link.hellos.probe();
      return neighbors.length;
    },
  },
};

export function clear(router: Router, what: string, selection: Selection = {}): number {
  if (!Object.hasOwn(CLEARABLE, what)) {
    throw new InputError(
      `there is no "${what}" to clear${didYouMean(what, Object.keys(CLEARABLE))}`,
    );
  }
  checkSelection(router, what, selection, CLEARABLE[what]!.filters);
  return CLEARABLE[what]!.clear(router, selection);
}
