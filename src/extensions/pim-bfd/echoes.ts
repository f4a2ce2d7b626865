import {
  BFD_PORT,
  type BfdControl,
  type EchoOptions,
  EchoSession,
  type HelloOption,
  type InterfaceView,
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

/** The Echo sessions, one through the switch of each neighbour that offers it. */
export class Echoes {
  private readonly sessions = new Map<
    number,
    { session: EchoSession; endpoint: Endpoint; link: InterfaceView }
  >();

  constructor(
    private readonly api: Api,
    private readonly endpoints: Endpoints,
  ) {}

  /** Undefined if the neighbour's switch would tell us nothing, or cannot route to us. */
  open(
    neighbor: NeighborView,
    owner: Pick<EchoOptions, 'interval' | 'report'>,
  ): EchoSession | undefined {
    const { api } = this;
    const link = neighbor.interface;
    if (!offersEcho(neighbor) || !this.carrier(link)) return undefined;
    const endpoint = this.endpoints.take();
    // Its own Echo packets go to this address, so our switch must have it resolved too.
    const addresses = [neighbor.address, ...neighbor.secondaryAddresses];
    const theirs = addresses.find((address) => !isLinkLocal(address)) ?? neighbor.address;
    // Remembered, because a switch with no controller answers no ARP.
    let mac: Mac | undefined;
    const send = (packet: BfdControl): void => {
      const ip = this.carrier(link);
      link.ip.resolve(theirs);
      mac = link.ip.resolve(neighbor.address) ?? mac;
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
  receive(control: BfdControl, link: InterfaceView): void {
    const { myDiscriminator, yourDiscriminator, multipoint } = control;
    const ours = !multipoint && [0, myDiscriminator].includes(yourDiscriminator);
    const found = ours ? this.sessions.get(myDiscriminator) : undefined;
    // RFC 5881 §3: one that came back by another link says nothing of this one.
    if (found?.link.id === link.id) found.session.receive(control);
    else this.api.drop('no-session');
  }

  /** No switch routes a link-local address, so an IPv6 link with no other borrows IPv4. */
  private carrier(link: InterfaceView): IpInterface | undefined {
    if (routable(link.ip)) return link.ip;
    return [...this.api.interfaces()].find(({ id, ip }) => id === link.id && routable(ip))?.ip;
  }
}
