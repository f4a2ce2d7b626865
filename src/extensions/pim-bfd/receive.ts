import {
  ALL_PIM_ROUTERS,
  BFD_PORT,
  BFD_TTL,
  type InterfaceView,
  type IpInterface,
  type IpPacket,
  type Udp,
  decodeBfd,
} from '../api';
import type { Echoes } from './echoes';
import type { Sessions } from './sessions';
import type { Watches } from './watches';

export interface Receivers {
  readonly echoes: Echoes;
  readonly sessions: Sessions;
  readonly watches: Watches;
}

/** Checks a packet and gives it to its session. Returns the reason if it is dropped. */
export function receive(
  { echoes, sessions, watches }: Receivers,
  { payload, destinationPort }: Udp,
  packet: IpPacket,
  ip: IpInterface,
  link?: InterfaceView,
): string | undefined {
  const { source, destination } = packet;
  const echo = destinationPort === BFD_PORT.echo;
  // RFC 5881 §5, RFC 9186 §2.3: only a sender on this link can give us this TTL.
  if (packet.ttl !== (echo ? BFD_TTL - 1 : BFD_TTL)) return 'bad-ttl';
  const control = decodeBfd(payload);
  if (control.authentication) return 'authenticated';
  if (echo) return void echoes.receive(control, ip);
  if (control.desiredMinTx === 0) return 'zero-interval';
  const toAll = destination === ALL_PIM_ROUTERS[ip.family];
  const toUs = ip.addresses.some(({ address }) => address === destination);
  if (!(control.multipoint ? toAll : toUs)) return 'bad-destination';
  const taken = control.multipoint
    ? link && watches.receive(control, source, link)
    : sessions.receive(control, packet, ip);
  // A session that is closing says so more than once.
  if (taken || control.state === 'admin-down') return undefined;
  if (link) watches.greet(source, link);
  return control.multipoint ? 'no-session' : sessions.answer(control, packet, ip);
}
