import {
  type Address,
  BFD_PORT,
  BFD_TTL,
  type BfdControl,
  type BfdSenderOptions,
  type BfdTiming,
  type Datagram,
  IP_PROTOCOL,
  type InterfaceView,
  type IpInterface,
  type Mac,
  encodeBfd,
  encodeUdp,
} from '../api';
import type { Api } from './settings';

/** RFC 5881 §4. The range begins one lower, at a port that tcpdump takes for another protocol. */
const FIRST_PORT = 49153;
const PORTS = 65536 - FIRST_PORT;

/** The addresses that a session's packets go between. */
export interface Ends {
  readonly local: Address;
  readonly remote: Address;
}

export interface Endpoint {
  readonly discriminator: number;
  wrap(packet: BfdControl, source: Address, destination: Address, port: number): Datagram;
  release(): void;
}

/** Gives each session that sends a discriminator and a source port of its own. */
export class Endpoints {
  private readonly discriminators = new Set<number>();
  private readonly ports = new Set<number>();
  private opened = 0;

  constructor(private readonly api: Api) {}

  open(link: InterfaceView, destination: Address, timing: BfdTiming): BfdSenderOptions {
    return this.sender(timing, (wrap) => link.ip.send(wrap(link.address, destination)));
  }

  /** Each packet goes between all the `ends` of the moment. */
  openSingleHop(ip: IpInterface, ends: () => readonly Ends[], timing: BfdTiming): BfdSenderOptions {
    // Remembered, because after a long outage ARP asks only every ten seconds.
    let mac: Mac | undefined;
    return this.sender(timing, (wrap) => {
      for (const { local, remote } of ends()) {
        mac = ip.resolve(remote) ?? mac;
        if (mac) ip.sendTo(mac, wrap(local, remote));
        else ip.send(wrap(local, remote));
      }
    });
  }

  take(): Endpoint {
    const { discriminators, ports } = this;
    // RFC 5880 §6.8.1: random, so that one session's says nothing about another's.
    let discriminator: number;
    do discriminator = this.api.random.uint32();
    while (discriminator === 0 || discriminators.has(discriminator));
    let sourcePort: number;
    do sourcePort = FIRST_PORT + (this.opened++ % PORTS);
    while (ports.has(sourcePort) && ports.size < PORTS);
    discriminators.add(discriminator);
    ports.add(sourcePort);
    return {
      discriminator,
      wrap(packet, source, destination, destinationPort): Datagram {
        const udp = { sourcePort, destinationPort, payload: encodeBfd(packet) };
        const payload = encodeUdp(udp, source, destination);
        return { source, destination, protocol: IP_PROTOCOL.udp, ttl: BFD_TTL, payload };
      },
      release: () => void (discriminators.delete(discriminator) && ports.delete(sourcePort)),
    };
  }

  private sender(
    timing: BfdTiming,
    send: (wrap: (source: Address, destination: Address) => Datagram) => void,
  ): BfdSenderOptions {
    const endpoint = this.take();
    return {
      clock: this.api.clock.prompt,
      random: this.api.random,
      discriminator: endpoint.discriminator,
      timing,
      send(packet): void {
        // Only a session that is closing says this.
        if (packet.state === 'admin-down') endpoint.release();
        send((source, destination) =>
          endpoint.wrap(packet, source, destination, BFD_PORT.singleHop),
        );
      },
    };
  }
}
