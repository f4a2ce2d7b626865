import { type Environment, errorMessage } from '../core/environment';
import { type InterfaceId, NO_INTERFACE } from '../core/interface';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { Packet } from '../p4runtime/entities';
import { trafficOf } from './frames';
import { PACKET_OUT_MARKER } from './generated/names';
import { Inbox } from './inbox';
import type { Pacer } from './pacer';
import type { Punts } from './punts';

interface CpuPortParts {
  readonly env: Environment;
  readonly client: P4RuntimeClient;
  readonly punts: Punts;
  /** For a target that takes packet-outs only so fast. */
  readonly pacer: Pacer | undefined;
  /** The port's number in the switch. */
  readonly port: number;
  isPrimary(): boolean;
}

/** The packets between the controller and the switch. They pass only while we are primary. */
export class CpuPort {
  private readonly inbox: Inbox;
  /** A goodbye may be among the packet-outs that have yet to leave. */
  private goodbyeWaits = false;

  constructor(private readonly parts: CpuPortParts) {
    const { env, client } = parts;
    this.inbox = new Inbox(
      env,
      (packet) => this.receive(packet),
      () => client.packetBacklog,
    );
    client.on('packet', (packet) => this.inbox.add(packet));
    client.on('streamError', () => env.drop('switch', 'packet-out-refused'));
  }

  /** Whether packet-outs wait for their turn. */
  get isPacing(): boolean {
    return this.parts.pacer?.isIdle === false;
  }

  /** Sends a frame out of `port`, or with `injectOn` through the pipeline as if it came in there. */
  send(frame: Uint8Array, injectOn: InterfaceId, port: number): void {
    const { env, client, pacer } = this.parts;
    if (!this.parts.isPrimary()) return env.drop('switch', 'not-primary');
    const header = { marker: PACKET_OUT_MARKER, inject_on: injectOn, port };
    const urgent = this.isUrgent(frame);
    const send = (): void => void client.sendPacket(frame, header, { urgent });
    if (!pacer || urgent) send();
    else pacer.add(injectOn === NO_INTERFACE ? port : this.parts.port, send);
  }

  /** Drops what waits, in both directions. */
  clear(): void {
    this.inbox.clear();
    this.parts.pacer?.clear();
  }

  private isUrgent(frame: Uint8Array): boolean {
    const kind = trafficOf(frame);
    const waiting = this.parts.client.packetBacklog > 0 || this.isPacing;
    this.goodbyeWaits = kind === 'goodbye' || (this.goodbyeWaits && waiting);
    return kind === 'bfd' || (kind === 'hello' && !this.goodbyeWaits);
  }

  private receive(packet: Packet): void {
    const { env, punts } = this.parts;
    if (!this.parts.isPrimary()) return env.drop('switch', 'not-primary');
    try {
      punts.receive(packet);
    } catch (error) {
      // No packet may take the stream down.
      env.drop('switch', 'internal-error');
      const stack = error instanceof Error ? error.stack : undefined;
      env.log.error(`Cannot handle a packet from the switch: ${errorMessage(error)}`, { stack });
    }
  }
}
