import { setTimeout as sleep } from 'node:timers/promises';
import type { Family } from '../../core/address';
import type { InterfaceId } from '../../core/interface';
import type { Entity, P4RuntimeClient, Packet } from '../../p4runtime';
import { tableEntry } from '../../pipeline/entries';
import { framed } from '../../pipeline/frames';
import { CPU_SESSION, PACKET_OUT_MARKER } from '../../pipeline/generated/names';
import { IP_ETHER_TYPE, encodeFrame, multicastMac } from '../../wire/ethernet';
import { IP_PROTOCOL, encodeIp } from '../../wire/ip';
import { encodeUdp } from '../../wire/udp';

export const FLOWS = {
  4: { source: '192.0.2.1', group: '232.255.0.1' },
  6: { source: '2001:db8::1', group: 'ff3e::8000:1' },
} as const;
export const MAC = '02:00:00:00:00:01';
export const TTL = 2;
const UDP_PORT = 5004;
const POLL_MS = 20;

export function datagram(family: Family, data = new Uint8Array(64)): Uint8Array {
  const { source, group } = FLOWS[family];
  const udp = { sourcePort: UDP_PORT, destinationPort: UDP_PORT, payload: data };
  const payload = encodeUdp(udp, source, group);
  return encodeIp({ source, destination: group, protocol: IP_PROTOCOL.udp, ttl: TTL, payload });
}

export function frameOf(family: Family, payload: Uint8Array, vlan?: number): Uint8Array {
  const destination = multicastMac(FLOWS[family].group);
  return encodeFrame({ destination, source: MAC, vlan, etherType: IP_ETHER_TYPE[family], payload });
}

/** Puts packets through the pipeline by way of the CPU port, and sees what becomes of them. */
export class Bench {
  private readonly punts: Packet[] = [];

  constructor(
    readonly client: P4RuntimeClient,
    readonly cpuPort: number,
    private readonly patienceMs: number,
  ) {
    client.on('packet', (packet) => this.punts.push(packet));
  }

  /** Adds what every punt and packet-out needs. */
  async install(entities: readonly Entity[]): Promise<void> {
    this.punts.length = 0;
    await this.client.insert([
      tableEntry('cpu_ports', { port: this.cpuPort }, 'from_cpu', {}),
      { cloneSession: CPU_SESSION, replicas: [{ port: this.cpuPort }] },
      ...entities,
    ]);
  }

  inject(iif: InterfaceId, packet: Uint8Array): void {
    this.client.sendPacket(framed(packet), { marker: PACKET_OUT_MARKER, inject_on: iif });
  }

  /** Sends the destination MAC as the packet-out header, so the frame is like any from a wire. */
  arrive(frame: Uint8Array): void {
    const word = (at: number): number => (frame[at]! << 8) | frame[at + 1]!;
    const [padding, port] = [word(4) >> 9, word(4) & 0x1ff];
    const header = { marker: word(0), inject_on: word(2), padding, port };
    this.client.sendPacket(frame.subarray(6), header);
  }

  /** Waits for a packet-in that begins with `frame`. Others may come from a live port. */
  async expectPunt(reason: number, iif: InterfaceId, frame: Uint8Array): Promise<void> {
    const punted = (): Packet[] =>
      this.punts.filter(({ metadata }) => metadata.reason === reason && metadata.iif === iif);
    const intact = ({ payload }: Packet): boolean => frame.every((byte, i) => payload[i] === byte);
    if (await this.eventually(() => punted().some(intact))) return;
    throw new Error(
      punted().length > 0
        ? 'the packet came back with the wrong contents'
        : `the packet did not come back within ${this.patienceMs} ms`,
    );
  }

  async eventually(holds: () => boolean | Promise<boolean>): Promise<boolean> {
    const deadline = performance.now() + this.patienceMs;
    while (!(await holds())) {
      if (performance.now() > deadline) return false;
      await sleep(POLL_MS);
    }
    return true;
  }
}
