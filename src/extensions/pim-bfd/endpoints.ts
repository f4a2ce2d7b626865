import {
  type Address,
  BFD_PORT,
  BFD_TTL,
  type BfdSenderOptions,
  type BfdTiming,
  IP_PROTOCOL,
  type InterfaceView,
  encodeBfd,
  encodeUdp,
} from '../../extension';
import type { Api } from './settings';

/** RFC 5881 §4. The range begins one lower, at a port that tcpdump takes for another protocol. */
const FIRST_PORT = 49153;
const PORTS = 65536 - FIRST_PORT;

/** Gives each session that sends a discriminator and a source port of its own. */
export class Endpoints {
  private next: number;
  private port = 0;

  constructor(private readonly api: Api) {
    // A random start keeps a restarted router from seeming to be the old one.
    this.next = api.random.uint32();
  }

  open(link: InterfaceView, destination: Address, timing: BfdTiming): BfdSenderOptions {
    // An odd step visits every number before it repeats one.
    do this.next = (this.next + 0x9e3779b9) >>> 0;
    while (this.next === 0);
    const sourcePort = FIRST_PORT + (this.port++ % PORTS);
    const source = link.address;
    return {
      clock: this.api.clock,
      random: this.api.random,
      discriminator: this.next,
      timing,
      send(packet): void {
        const udp = { sourcePort, destinationPort: BFD_PORT.singleHop, payload: encodeBfd(packet) };
        const payload = encodeUdp(udp, source, destination);
        link.ip.send({ source, destination, protocol: IP_PROTOCOL.udp, ttl: BFD_TTL, payload });
      },
    };
  }
}
