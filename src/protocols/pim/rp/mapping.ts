import type { Address } from '../../../core/address';

/** RP(G). */
export interface RpMapping {
  readonly address: Address;
  readonly origin: 'static' | 'bsr' | 'embedded';
  readonly bidir: boolean;
  /** RFC 4610: the other members of this RP's Anycast-RP set, and our own address in it. */
  readonly anycast?: { readonly self: Address; readonly peers: readonly Address[] };
}
