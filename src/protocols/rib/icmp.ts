import { type Address, addressSize, isMulticast, isUnicast, readAddress } from '../../core/address';
import type { Mac } from '../../core/interface';
import { RateLimit } from '../../core/rate-limit';
import { Writer } from '../../wire/bytes';
import { ICMP_PROTOCOL, type IcmpMessage, type TooBig, icmpDatagram } from '../../wire/icmp';
import { IP_PROTOCOL, type IpPacket, MIN_MTU } from '../../wire/ip';
import type { Attachment } from './attachment';
import { isScoped } from './links';
import { receiveNd } from './resolution';
import type { Rib } from './rib';

const ECHOES_FOR_EACH_ERROR = 10;
const QUOTED_HEADER = { 4: { protocol: 9, source: 12 }, 6: { protocol: 6, source: 8 } } as const;
const ERROR_TYPE = { 'no-route': { 4: 3, 6: 1 }, 'ttl-expired': { 4: 11, 6: 3 } } as const;
/** RFC 1812 §4.3.2.3 and RFC 4443 §2.4 (c) */
const MAX_QUOTE = { 4: MIN_MTU[4] - 28, 6: MIN_MTU[6] - 48 } as const;
const IPV4_ERROR_TYPES = [3, 4, 5, 11, 12];

/** RFC 1812 §4.3.2.7 and RFC 4443 §2.4 (e). Only IPv6 tells a multicast source that it is too big. */
function mayProvokeError(packet: IpPacket): boolean {
  const { family, protocol, payload, fragment } = packet;
  if (!isUnicast(packet.source)) return false;
  if (family === 4 && (!isUnicast(packet.destination) || fragment?.offset)) return false;
  if (protocol !== ICMP_PROTOCOL[family] || fragment?.offset) return true;
  return family === 4 ? !IPV4_ERROR_TYPES.includes(payload[0]!) : payload[0]! >= 128;
}

/** The router's side of ICMP and ICMPv6. */
export class Icmp {
  private readonly errors: RateLimit;
  private readonly echoes: RateLimit;

  constructor(private readonly rib: Rib) {
    const rate = (): number => rib.limits.icmpRate;
    this.errors = new RateLimit(rib.env.clock, rate);
    this.echoes = new RateLimit(rib.env.clock, () => rate() * ECHOES_FOR_EACH_ERROR);
  }

  receive(ip: Attachment, packet: IpPacket, message: IcmpMessage, frameSource: Mac): void {
    if ('target' in message) return receiveNd(ip, packet, message, frameSource);
    if (isMulticast(packet.destination) || !isUnicast(packet.source)) return;
    if (message.type === 'too-big') return this.learnMtu(packet, message);
    if (message.type !== 'echo-request') return;
    const reply = { ...message, type: 'echo-reply' } as const;
    this.answer(this.echoes, reply, packet.destination, packet.source, ip);
  }

  /** Tells the source of `packet` to keep within `mtu`, where the rules allow that. */
  tooBig(packet: IpPacket, mtu: number): void {
    this.error(packet, { type: 'too-big', mtu, packet: packet.bytes });
  }

  /** Tells the source of a unicast packet why it went no further. */
  undeliverable(packet: IpPacket, reason: keyof typeof ERROR_TYPE): void {
    if (isMulticast(packet.destination)) return;
    const { family, bytes } = packet;
    const body = new Writer().u32(0).bytes(bytes.subarray(0, MAX_QUOTE[family])).finish();
    this.error(packet, { type: 'other', icmpType: ERROR_TYPE[reason][family], code: 0, body });
  }

  private error(packet: IpPacket, message: IcmpMessage): void {
    if (!mayProvokeError(packet)) return;
    const from = this.rib.sourceFor(packet.source);
    if (from === undefined) return this.rib.env.drop('icmp', 'no-route');
    this.answer(this.errors, message, from, packet.source);
  }

  private answer(
    limit: RateLimit,
    message: IcmpMessage,
    from: Address,
    to: Address,
    arrival?: Attachment,
  ): void {
    if (!limit.take()) return this.rib.env.drop('icmp', 'rate-limit');
    const datagram = icmpDatagram(message, from, to);
    if (arrival && (isScoped(from) || isScoped(to))) arrival.send(datagram);
    else this.rib.sendUnicast(datagram);
  }

  /** Only a report about a PIM packet of ours is believed. */
  private learnMtu({ family }: IpPacket, { packet: quoted, mtu }: TooBig): void {
    const { protocol, source } = QUOTED_HEADER[family];
    const destination = source + addressSize(family);
    const ours =
      quoted.length >= destination + addressSize(family) &&
      quoted[protocol] === IP_PROTOCOL.pim &&
      this.rib.routes.isLocal(readAddress(quoted, source, family));
    if (!ours) return this.rib.env.drop('icmp', 'not-our-packet');
    if (!this.rib.pathMtus.lower(readAddress(quoted, destination, family), mtu)) {
      this.rib.env.drop('icmp', 'limit');
    }
  }
}
