import type { Clock } from '../../core/clock';
import type { Transport } from '../../p4runtime/transport';

export const DEVICE_ID = 1;
export const CPU_PORT = 510;

/** A switch that has power. */
export interface LabSwitch {
  /** Its P4Runtime server, unless that is reached within the process. */
  readonly address: string | undefined;
  /** A new way to its P4Runtime service, as a controller gets. */
  connect(): Transport;
  /** Hands it a frame, as if from the link on `port`. */
  receive(port: number, frame: Uint8Array): void;
}

export interface RunningSwitch extends LabSwitch {
  /** The `switch.target` of its controllers, unless it is the built-in switch. */
  readonly target?: 'bmv2';
  /** Present if the ports come up only some time after the first pipeline is loaded. */
  readonly portsReady?: Promise<void>;
  stop(): Promise<void>;
}

export interface SwitchOptions {
  readonly clock: Clock;
  readonly stratum: boolean;
  transmit(port: number, frame: Uint8Array): void;
  /** The switch has died by itself. */
  failed(error: unknown): void;
}

/** Starts an empty switch. */
export type BootSwitch = (options: SwitchOptions) => Promise<RunningSwitch>;
