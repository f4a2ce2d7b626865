import type { AnyExtension } from './api';
import { drlb } from './drlb';
import { ecmpRedirect } from './ecmp-redirect';
import { helloMtu } from './hello-mtu';
import { mofrr } from './mofrr';
import { pfm } from './pfm';
import { pimBfd } from './pim-bfd';
import { rpPrune } from './rp-prune';
import { watch } from './watch';

/** In the order in which they are asked: a later one has the last word. */
export const builtinExtensions: readonly AnyExtension[] = [
  helloMtu,
  drlb,
  pimBfd,
  pfm,
  ecmpRedirect,
  mofrr,
  rpPrune,
  watch,
];
