import { GSH_TLV, type Address, type InterfaceView } from '../api';
import type { PfmApi } from './settings';

export type Direction = 'in' | 'out';

/** RFC 8364 §3.2. A group's own boundary stops the news of its sources too. */
export function crosses(
  api: PfmApi,
  link: InterfaceView,
  direction: Direction,
  type: number,
  group?: Address,
): boolean {
  if (group !== undefined && link.bounds(group)) return false;
  const boundary = api.settingsOf(link).pfmBoundary;
  if (typeof boundary === 'boolean') return !boundary;
  if (boundary.direction !== 'both' && boundary.direction !== direction) return true;
  return boundary.tlvs !== undefined && !boundary.tlvs.includes(type);
}

/** Whether anybody on `link` may be told of sources. */
export const takesSources = (api: PfmApi, link: InterfaceView): boolean =>
  link.neighbors.size > 0 && crosses(api, link, 'out', GSH_TLV);
