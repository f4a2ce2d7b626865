import { errorMessage, type Logger } from '../../core/environment';
import { InputError } from '../../core/errors';
import { openPort, type Port } from '../../system/linux';
import { DROP_PORT, SoftSwitch, type SoftSwitchOptions } from './soft-switch';

export interface LinuxSwitchOptions extends Omit<SoftSwitchOptions, 'transmit'> {
  /** The Linux interface of each port. */
  readonly interfaces: ReadonlyMap<number, string>;
  readonly log: Logger;
  /** Told of each change. `ports` has the state at the start. */
  carrier?(port: number, up: boolean): void;
}

function check({ interfaces, cpuPort }: LinuxSwitchOptions): void {
  const seen = new Set<string>();
  for (const [port, name] of interfaces) {
    if (port >= DROP_PORT) throw new InputError(`The port of ${name} must be below ${DROP_PORT}`);
    if (port === cpuPort)
      throw new InputError(`Port ${port} is the CPU port; ${name} needs another`);
    if (seen.has(name)) throw new InputError(`${name} is given for two ports`);
    seen.add(name);
  }
}

/** The built-in switch, with Linux interfaces as its ports. */
export class LinuxSwitch extends SoftSwitch {
  readonly ports: ReadonlyMap<number, Port>;

  constructor(options: LinuxSwitchOptions) {
    check(options);
    const ports = new Map<number, Port>();
    super({ ...options, transmit: (port, frame) => ports.get(port)?.send(frame) });
    this.ports = ports;
    const { log } = options;
    try {
      for (const [number, name] of options.interfaces) {
        const port = openPort(name, {
          receive: (frame) => this.receive(number, frame),
          carrier(up) {
            log.info(`Port ${number} (${name}) is ${up ? 'up' : 'down'}`);
            options.carrier?.(number, up);
          },
          failed: (error) => log.error(errorMessage(error)),
        });
        ports.set(number, port);
      }
    } catch (error) {
      this.close();
      throw error;
    }
  }

  override close(): void {
    super.close();
    for (const port of this.ports.values()) port.close();
  }
}
