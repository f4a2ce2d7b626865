import { type Planes, RED_FIRST, planes } from '../extensions/mofrr/support';
import { FAMILY_CASES } from '../support/lab';

const [V4, V6] = FAMILY_CASES;

/** For `describe.each`. The view of the topology and the family do not bear on each other. */
export const VIEWS = [
  { ...V4, topology: 'hidden' },
  { ...V6, topology: 'shown' },
] as const;

export const ANY = { source: undefined };
export const IGP_MS = 500;

/** The two planes, of which red is the shorter, with an RP at the head and routing that follows. */
export const routedPlanes = (rule: object, { links, ...more }: Planes) =>
  planes(rule, {
    'igp-delay': `${IGP_MS}ms`,
    'all-routers': { rp: [{ address: 'head' }] },
    links: { ...RED_FIRST, ...links },
    ...more,
  });

/** A receiver's row must show the stream running at its end, or a dead one could pass. */
export function expectOutage(
  row: { sent: number; lastSeq: number | null; duplicates: number; outageMs: number },
  mostMs: number,
) {
  expect(row).toMatchObject({ lastSeq: row.sent - 1, duplicates: 0 });
  expect(row.outageMs).toBeLessThanOrEqual(mostMs);
}
