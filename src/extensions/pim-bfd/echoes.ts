import {
  type Address,
  BFD_PORT,
  type BfdControl,
  type EchoOptions,
  EchoSession,
  type HelloOption,
  type IpInterface,
  type Mac,
  type NeighborView,
  isLinkLocal,
} from '../api';
import type { Endpoint, Endpoints } from './endpoints';
import type { Api } from './settings';

/**
 * A private Hello option with no value: while this router's switch loops Echo packets back, it
 * forwards multicast too. That is not so of a Linux router whose PIM daemon has died.
 */
export const ECHO_OPTION: HelloOption = { type: 65118, value: new Uint8Array() };

export const offersEcho = (neighbor: NeighborView): boolean =>
  neighbor.option(ECHO_OPTION.type)?.length === 0;

const routable = ({ addresses }: IpInterface): string | undefined =>
  addresses.find(({ address }) => !isLinkLocal(address))?.address;

/** A neighbour whose switch is to loop our packets back. */
export interface EchoPeer {
  readonly ip: IpInterface;
  readonly address: Address;
  /** Its own Echo packets go to this address, so our switch must have it resolved too. */
  readonly routable: Address;
}

export const echoPeer = ({
  interface: link,
  address,
  secondaryAddresses,
}: NeighborView): EchoPeer => ({
  ip: link.ip,
  address,
  routable: [address, ...secondaryAddresses].find((one) => !isLinkLocal(one)) ?? address,
});

/** The Echo sessions, each through the switch of one neighbour. */
export class Echoes {
  private readonly sessions = new Map<
    number,
    { session: EchoSession; endpoint: Endpoint; link: IpInterface }
  >();

  constructor(
    private readonly api: Api,
    private readonly endpoints: Endpoints,
  ) {}

  /** Undefined if the neighbour's switch cannot route to us. */
  open(peer: EchoPeer, owner: Pick<EchoOptions, 'interval' | 'report'>): EchoSession | undefined {
    const { api } = this;
    const link = peer.ip;
    if (!this.carrier(link)) return undefined;
    const endpoint = this.endpoints.take();
    // Remembered, because a switch with no controller answers no ARP.
    let mac: Mac | undefined;
    const send = (packet: BfdControl): void => {
      const ip = this.carrier(link);
      link.resolve(peer.routable);
      mac = link.resolve(peer.address) ?? mac;
      if (!ip || !mac) return;
      const destination = routable(ip)!;
      // RFC 5881 §4: a source on the link's subnet could draw Redirects.
      const source = api.routerAddress(ip.family) ?? destination;
      ip.sendTo(mac, endpoint.wrap(packet, source, destination, BFD_PORT.echo));
    };
    const { discriminator } = endpoint;
    const options = { clock: api.clock.prompt, random: api.random, discriminator, send };
    const session = new EchoSession({ ...owner, ...options });
    this.sessions.set(discriminator, { session, endpoint, link });
    return session;
  }

  close(session: EchoSession): void {
    session.close();
    this.sessions.get(session.discriminator)!.endpoint.release();
    this.sessions.delete(session.discriminator);
  }

  /** For a packet that has passed its checks. */
  receive(control: BfdControl, link: IpInterface): void {
    const { myDiscriminator, yourDiscriminator, multipoint } = control;
    const ours = !multipoint && [0, myDiscriminator].includes(yourDiscriminator);
    const found = ours ? this.sessions.get(myDiscriminator) : undefined;
    // RFC 5881 §3: one that came back by another link says nothing of this one.
    if (found?.link.id === link.id) found.session.receive(control);
    else this.api.drop('no-session');
  }

  /** No switch routes a link-local address, so an IPv6 link with no other borrows IPv4. */
  private carrier(link: IpInterface): IpInterface | undefined {
    if (routable(link)) return link;
    return [...this.api.ip.interfaces()].find((ip) => ip.id === link.id && routable(ip));
  }
}
