import { type Family, familyOf } from '../core/address';
import type { Environment } from '../core/environment';
import type { DataReport } from '../forwarding/entry';
import type { Packet } from '../p4runtime/entities';
import { ipInFrame, untagged } from './frames';
import { FIRST_TUNNEL, PUNT } from './generated/names';
import type { Tunnels } from './tunnels';
import type { ControlFrame, PipelineListener } from './types';

const CONTROL_REASONS: Readonly<Record<number, ControlFrame['reason']>> = {
  [PUNT.CONTROL]: 'control',
  [PUNT.REGISTER]: 'register',
  [PUNT.UNRESOLVED]: 'unresolved',
  [PUNT.NO_ROUTE]: 'no-route',
  [PUNT.TTL_EXPIRED]: 'ttl-expired',
};

const DATA_REASONS: Readonly<Record<number, DataReport['reason']>> = {
  [PUNT.MISS]: 'miss',
  [PUNT.WRONG_INTERFACE]: 'wrong-interface',
  [PUNT.SAMPLE]: 'sample',
};

const REGISTER_OVERHEAD: Readonly<Record<Family, number>> = { 4: 28, 6: 48 };

/** Hands each packet-in to whoever its reason concerns. */
export class Punts {
  constructor(
    private readonly env: Environment,
    private readonly listener: PipelineListener,
    private readonly tunnels: Tunnels,
  ) {}

  receive({ payload, metadata }: Packet): void {
    const code = Number(metadata.reason);
    const iif = Number(metadata.iif);
    const output = Number(metadata.output);
    const argument = Number(metadata.argument);
    const control = CONTROL_REASONS[code];
    if (control) {
      const forwarded = control === 'register' && argument === 1;
      return this.listener.frame({ reason: control, iif, frame: untagged(payload), forwarded });
    }
    const reason = DATA_REASONS[code];
    if (!reason && code !== PUNT.TOO_BIG) {
      if (code < PUNT.FIRST_EXTENSION || !this.listener.punt)
        return this.env.drop('switch', 'unknown-punt');
      return this.listener.punt({ reason: code, iif, argument, frame: untagged(payload) });
    }
    const ip = ipInFrame(payload);
    if (!ip) return this.env.drop('switch', 'truncated-packet');
    const { source, destination, packet } = ip;
    if (reason) return this.listener.data({ reason, iif, source, group: destination, packet });
    if (output < FIRST_TUNNEL)
      return this.listener.tooBig({ iif, oif: output, mtu: argument, packet });
    const tunnel = this.tunnels.get(output);
    if (!tunnel) return this.env.drop('switch', 'unknown-tunnel');
    const mtu = argument - REGISTER_OVERHEAD[familyOf(source)];
    this.listener.tooBig({ iif, oif: tunnel.oif, tunnel: tunnel.ends, mtu, packet });
  }
}
