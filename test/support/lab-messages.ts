import { familyOf } from '../../src/core/address';
import type { Lab } from '../../src/lab';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../src/wire/ethernet';
import { encodeIp } from '../../src/wire/ip';
import { encodePim } from '../../src/wire/pim/codec';
import { ALL_PIM_ROUTERS, type PimMessage } from '../../src/wire/pim/messages';
import { pimIn, watch } from './lab';

/** Puts a PIM message on a lab's link, as if `source` had sent it. */
export function injectPim(
  lab: Lab,
  link: string,
  source: string,
  message: PimMessage,
  to?: string,
) {
  const family = familyOf(source);
  const destination = to ?? ALL_PIM_ROUTERS[family];
  const payload = encodePim(message, source, destination);
  lab.link(link).inject(
    encodeFrame({
      destination: multicastMac(destination),
      source: '02:00:00:00:00:99',
      etherType: IP_ETHER_TYPE[family],
      payload: encodeIp({ source, destination, protocol: 103, ttl: 1, payload }),
    }),
  );
}

/** A list that fills with the messages of one type that routers send on a link. */
export const watchPim = <T extends PimMessage['type']>(lab: Lab, link: string, type: T) =>
  watch(lab, link, (frame) => {
    const message = pimIn(frame);
    return message?.type === type && frame.from !== '(injected)'
      ? (message as Extract<PimMessage, { type: T }>)
      : undefined;
  });

export const extensionsOf = (lab: Lab, router: string) =>
  lab.router(router).controller!.extensions!;

export const viewRows = (lab: Lab, router: string, view: string) =>
  extensionsOf(lab, router)
    .views()
    .find(({ name }) => name === view)!
    .rows();

export const dropCount = (lab: Lab, router: string, protocol: string, reason: string) =>
  lab.router(router).controller!.drops.total({ protocol, reason });
