import { type Prefix, covers } from '../../../../core/prefix';
import { EMBEDDED_RP_GROUPS } from '../../rp/embedded';
import type { RpMapping } from '../../rp/mapping';
import type { RpTable } from '../../rp/rp-table';

export interface BidirRange {
  readonly groups: Prefix;
  /** Undefined for a hole: a range inside a BIDIR one that is not BIDIR itself. */
  readonly rp: RpMapping | undefined;
}

type Offer = Pick<RpMapping, 'bidir'>;

export const isBidir = (rp: Offer | undefined): boolean => rp?.bidir ?? false;

/** Of the RPs offered for one range, those that may serve it: the BIDIR ones, if there are any. */
export function eligible<T>(offers: readonly T[], rpOf: (offer: T) => Offer): T[] {
  const bidir = offers.filter((offer) => isBidir(rpOf(offer)));
  return bidir.length > 0 ? bidir : [...offers];
}

/** Whether a range may be hashed over several RPs. A BIDIR one is forwarded as a whole. */
export const isHashed = (rp: Offer): boolean => !isBidir(rp);

/** The BIDIR ranges and the holes in them. The longest match over these agrees with RP(G). */
export function bidirRanges(table: RpTable, embeddedRp: boolean): BidirRange[] {
  const all = [...table.preferred()].flatMap(({ groups, rp }): BidirRange[] => {
    if (isBidir(rp)) return [{ groups, rp }];
    return table.isInside(groups, isBidir) ? [{ groups, rp: undefined }] : [];
  });
  if (!embeddedRp) return all;
  const ranges = all.filter(({ groups }) => !covers(EMBEDDED_RP_GROUPS, groups));
  const covered = ranges.some(({ groups, rp }) => rp && covers(groups, EMBEDDED_RP_GROUPS));
  return covered ? [...ranges, { groups: EMBEDDED_RP_GROUPS, rp: undefined }] : ranges;
}
