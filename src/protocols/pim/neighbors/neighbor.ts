import { permits } from '../../../config/filter';
import type { Address } from '../../../core/address';
import type { Timer } from '../../../core/clock';
import type { Hello } from '../../../wire/pim/messages';
import { receiveHello, removeNeighbor } from './hello';
import type { PimInterface } from './interface';
import { INTERFACE_ID_OPTION, readInterfaceId } from './interface-id';
import { MAINTENANCE_OPTION } from './maintenance';
import type { Path } from '../state/rpf';
import type { InterfaceIdentifier, NeighborView } from '../views';

/** RFC 7761 §4.3.2 */
export class Neighbor implements NeighborView {
  readonly interface: PimInterface;
  readonly livenessTimer: Timer;
  /** The path whose next hop this is. */
  readonly path: Path;
  /** When it appeared, or last restarted. */
  since: number;
  secondaryAddresses: readonly Address[] = [];
  alive = true;
  headless = false;
  goneBecause: string | undefined;
  goneOneWay = false;

  constructor(
    link: PimInterface,
    readonly address: Address,
    public hello: Hello,
  ) {
    const { clock } = link.pim.env;
    this.interface = link;
    this.livenessTimer = clock.timer(() => this.expire('its holdtime ran out'));
    this.path = { interface: link, nextHop: address, neighbor: this };
    this.since = clock.now();
  }

  get interfaceId(): InterfaceIdentifier | undefined {
    return readInterfaceId(this.option(INTERFACE_ID_OPTION));
  }

  get drained(): boolean {
    return this.option(MAINTENANCE_OPTION)?.[0] === 1;
  }

  option(type: number): Uint8Array | undefined {
    return this.hello.options.find((option) => option.type === type)?.value;
  }

  expire(cause: string, { oneWay = false }: { readonly oneWay?: boolean } = {}): void {
    if (!this.alive) return;
    this.goneOneWay = oneWay;
    removeNeighbor(this, cause);
  }

  setHeadless(headless: boolean): void {
    if (!this.alive || headless === this.headless) return;
    this.headless = headless;
    this.interface.pim.hooks.neighborChanged(this, 'hello');
  }

  restore(): void {
    const { interface: link, address } = this;
    if (link.up && !link.neighbors.has(address) && permits(link.settings.neighborFilter, address))
      receiveHello(link, address, this.hello);
  }
}
