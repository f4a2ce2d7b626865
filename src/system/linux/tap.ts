import { execFileSync } from 'node:child_process';
import { closeSync, constants, openSync, readSync, writeSync } from 'node:fs';
import { familyOf } from '../../core/address';
import { errorMessage } from '../../core/environment';
import { OperationError } from '../../core/errors';
import type { Mac } from '../../core/interface';
import type { InterfaceAddress } from '../../core/prefix';
import { IFNAMSIZ, IFREQ_SIZE, lastError, libc, serveDescriptor } from './libc';

const TUNSETIFF = 0x400454ca;
const TUNSETCARRIER = 0x400454e2;
const IFF_TAP = 0x2;
const IFF_NO_PI = 0x1000;
const FRAMES_PER_TURN = 64;
const ADVICE: Record<string, string> = {
  EPERM: 'it takes root or CAP_NET_ADMIN',
  EBUSY: 'another process has it open',
  EINVAL: 'an interface of another kind has that name',
};

export interface TapSettings {
  readonly mac: Mac;
  readonly mtu: number;
  readonly addresses: readonly InterfaceAddress[];
}

const incoming = Buffer.alloc(65_536);

function attach(name: string): number {
  const system = libc();
  let fd: number;
  try {
    fd = openSync('/dev/net/tun', constants.O_RDWR | constants.O_NONBLOCK);
  } catch (error) {
    throw new OperationError(`Cannot make TAP ${name}: ${errorMessage(error)}`);
  }
  const request = Buffer.alloc(IFREQ_SIZE);
  request.write(name, 0, IFNAMSIZ - 1);
  request.writeUInt16LE(IFF_TAP | IFF_NO_PI, IFNAMSIZ);
  if (system.ioctl(fd, TUNSETIFF, request) >= 0) return fd;
  const error = lastError();
  closeSync(fd);
  throw new OperationError(`Cannot make TAP ${name}: ${ADVICE[error] ?? error}`);
}

/** A Linux interface whose other end is this process. One that was made beforehand outlives it. */
export class Tap {
  private readonly fd: number;
  private stop: (() => void) | undefined;
  private commands = '';

  constructor(
    readonly name: string,
    private readonly receive: (frame: Uint8Array) => void,
    /** Told if the interface is deleted from under us. */
    private readonly lost: (error: unknown) => void,
  ) {
    this.fd = attach(name);
    this.stop = serveDescriptor(this.fd, () => this.read());
  }

  /**
   * Does nothing if these are its settings already. Needs iproute2. `port` is the interface on
   * which the same frames first arrive: Linux would answer ARP there too, with the wrong MAC.
   */
  configure({ mac, mtu, addresses }: TapSettings, port?: string): void {
    const device = `dev ${this.name}`;
    const hasIpv6 = addresses.some(({ address }) => familyOf(address) === 6);
    const commands = [
      ...(port ? [`link set dev ${port} arp off`] : []),
      `link set ${device} address ${mac} mtu ${mtu}`,
      ...(hasIpv6 ? [`link set ${device} addrgenmode none`] : []),
      `address flush ${device}`,
      ...addresses.map(({ address, subnet }) => {
        const flags = familyOf(address) === 6 ? ' nodad' : '';
        return `address add ${address}/${subnet.length} ${device}${flags}`;
      }),
      `link set ${device} up\n`,
    ].join('\n');
    if (commands === this.commands) return;
    try {
      execFileSync('ip', ['-batch', '-'], { input: commands, stdio: 'pipe', timeout: 10_000 });
    } catch (error) {
      const reason = errorMessage(error).trim().replaceAll('\n', '; ');
      throw new OperationError(`Cannot set up TAP ${this.name} with iproute2: ${reason}`);
    }
    this.commands = commands;
  }

  setCarrier(up: boolean): void {
    if (this.stop) libc().ioctl(this.fd, TUNSETCARRIER, Uint8Array.of(Number(up), 0, 0, 0));
  }

  /** False if Linux would not take it, as when the interface has been set down. */
  send(frame: Uint8Array): boolean {
    try {
      return this.stop !== undefined && writeSync(this.fd, frame) > 0;
    } catch {
      return false;
    }
  }

  close(): void {
    this.stop?.();
    this.stop = undefined;
  }

  private read(): void {
    for (let count = 0; count < FRAMES_PER_TURN && this.stop; count++) {
      let length: number;
      try {
        length = readSync(this.fd, incoming);
      } catch (error) {
        if ((error as NodeJS.ErrnoException).code === 'EAGAIN') return;
        this.close();
        return this.lost(error);
      }
      this.receive(new Uint8Array(incoming.subarray(0, length)));
    }
  }
}
