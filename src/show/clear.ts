import { InputError } from '../core/errors';
import { didYouMean } from '../system/files/suggest';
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
      const count = links.reduce((sum, link) => sum + link.neighbors.size, 0);
      // A restart brings a new Generation ID, so neighbours send their Hellos and Joins again.
      for (const { ip, settings } of links) {
        pim.interfaceDown(ip);
        pim.interfaceUp(ip, settings);
      }
      return count;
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
