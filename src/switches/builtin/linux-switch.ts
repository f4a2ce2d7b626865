import { errorMessage, type Logger } from '../../core/environment';
import { InputError } from '../../core/errors';
import { openPort, type Port } from '../../system/linux';
import { Resources } from '../../system/resources';
import { DROP_PORT, SoftSwitch, type SoftSwitchOptions } from './soft-switch';

export interface LinuxSwitchOptions extends Omit<SoftSwitchOptions, 'transmit'> {
  /** The Linux interface of each port. */
  readonly interfaces: ReadonlyMap<number, string>;
  readonly log: Logger;
  /** Told of each change. `ports` has the state at the start. */
  carrier?(port: number, up: boolean): void;
}

function check(interfaces: ReadonlyMap<number, string>, cpuPort: number | undefined): void {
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
  private readonly numbered: Map<number, Port>;
  private readonly devices = new Resources((name) => this.open(name));
  private numbers = new Map<string, number>();

  constructor(private readonly settings: LinuxSwitchOptions) {
    const ports = new Map<number, Port>();
    super({ ...settings, transmit: (port, frame) => ports.get(port)?.send(frame) });
    this.numbered = ports;
    try {
      this.setInterfaces(settings.interfaces);
    } catch (error) {
      this.close();
      throw error;
    }
  }

  get ports(): ReadonlyMap<number, Port> {
    return this.numbered;
  }

  /** Makes these all the ports. One that stays loses no frame. If this throws, nothing has changed. */
  setInterfaces(interfaces: ReadonlyMap<number, string>): void {
    check(interfaces, this.settings.cpuPort);
    this.devices.prepare(interfaces.values()).commit();
    this.numbers = new Map([...interfaces].map(([number, name]) => [name, number]));
    this.numbered.clear();
    for (const [number, name] of interfaces) this.numbered.set(number, this.devices.get(name)!);
  }

  override close(): void {
    super.close();
    this.devices.close();
  }

  private open(name: string): Port {
    const { log } = this.settings;
    return openPort(name, {
      receive: (frame) => this.receive(this.numbers.get(name)!, frame),
      carrier: (up) => {
        const number = this.numbers.get(name)!;
        log.info(`Port ${number} (${name}) is ${up ? 'up' : 'down'}`);
        this.settings.carrier?.(number, up);
      },
      failed: (error) => log.error(errorMessage(error)),
    });
  }
}
