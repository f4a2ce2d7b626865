import type { Box, Leg, Point, SceneLink } from '../../../web/browser/model';

/** A little more than a monospace letter's width, for each unit of font size. */
export const LETTER = 0.62;

const HEIGHT = 18;
const CLEARANCE = 3;
/** Places along a link, the best first. */
const PLACES = [0.5, 0.6, 0.4, 0.7, 0.3, 0.78, 0.22];
const SAMPLES = Array.from({ length: 23 }, (_, i) => (i + 1) / 24);
/** In a larger drawing, finding the labels that hide no other link takes too long. */
const MAX_CAREFUL_LINKS = 300;

export const labelWidth = (name: string): number => Math.ceil(name.length * 11 * LETTER) + 16;

function pointOn([a, b, c, d]: Leg['curve'], t: number): Point {
  const u = 1 - t;
  const mix = (axis: 'x' | 'y'): number =>
    Math.round(u ** 3 * a[axis] + 3 * u * t * (u * b[axis] + t * c[axis]) + t ** 3 * d[axis]);
  return { x: mix('x'), y: mix('y') };
}

const touches = (box: Box, { x, y, width = 0, height = 0 }: Point & Partial<Box>): boolean =>
  Math.abs(box.x - x) < (box.width + width) / 2 + CLEARANCE &&
  Math.abs(box.y - y) < (box.height + height) / 2 + CLEARANCE;

/** Puts each link's name where it touches no node or other name, and hides the least of other links. */
export function labelled(links: readonly SceneLink[], nodes: readonly Box[]): SceneLink[] {
  const taken = [...nodes];
  const traces = (links.length > MAX_CAREFUL_LINKS ? [] : links).map(({ legs }) =>
    legs.flatMap(({ curve }) => SAMPLES.map((t) => pointOn(curve, t))),
  );
  return links.map((link, index) => {
    const { hub, legs, name } = link;
    const places = hub
      ? [-20, 20].map((dy) => ({ x: hub.x, y: hub.y + dy }))
      : PLACES.map((t) => pointOn(legs[0]!.curve, t));
    const hidden = (box: Box): number =>
      traces.filter((trace, i) => i !== index && trace.some((point) => touches(box, point))).length;
    const [best] = places
      .map((place) => ({ ...place, width: labelWidth(name), height: HEIGHT }))
      .filter((box) => !taken.some((other) => touches(box, other)))
      .map((box) => ({ box, hidden: hidden(box) }))
      .sort((a, b) => a.hidden - b.hidden);
    if (best) taken.push(best.box);
    return { ...link, label: best?.box };
  });
}
