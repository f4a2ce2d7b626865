import { parse } from 'yaml';
import type { Lab, LinkFrame } from '../../../src/lab';
import { decodeFrame } from '../../../src/wire/ethernet';
import { decodeIp } from '../../../src/wire/ip';
import { decodeJoinPruneBody } from '../../../src/wire/pim/join-prune';
import { example } from '../../protocols/pim/modes/bidirectional/network';
import { chain, pimIn } from '../../support/lab';

/** One of the draft's figures, for any group. */
export const figure = (number: number, group = '239.1.1.1') =>
  parse(example(`rp-prune-${number}`).replaceAll('239.1.1.1', `'${group}'`));

/** State lasts 7s. */
export const QUICK = { 'refresh-interval': '2s' };

/** camera -studio- r1 - r2 - r3 -lounge- tv, with `monitor` beside r1 and r3 as the RP. */
export function line(events: object[], routers: Record<string, object> = {}) {
  const { links, hosts } = chain(3);
  return {
    'all-routers': { rp: [{ address: 'r3', bidir: true }], 'rp-prune': QUICK },
    routers: { r1: {}, r2: {}, r3: {}, ...routers },
    hosts: [...hosts, 'monitor'],
    links: { ...links, gallery: { members: ['r1', 'monitor'] } },
    events,
  };
}

export function rpMessageIn(frame: LinkFrame) {
  const message = pimIn(frame);
  if (message?.type !== 'raw') return undefined;
  const { family, destination } = decodeIp(decodeFrame(frame.bytes).payload);
  const kind = ['', 'prune', 'graft', 'keep', 'cancel'][message.flags >> 4];
  const { code, flags } = message;
  return { kind, code, flags, destination, ...decodeJoinPruneBody(message.body, family) };
}

export const extensionsOf = (lab: Lab, name: string) => lab.router(name).controller!.extensions!;

export const stateOf = (lab: Lab, name: string) =>
  extensionsOf(lab, name)
    .views()
    .find((view) => view.name === 'rp-prune')!
    .rows();
