import { type Claims, messageCode } from '../../config/extension-checks';
import { camelKeys } from '../../config/values';
import { errorMessage } from '../../core/environment';
import type { IpInterface } from '../../core/interface';
import type { Flow } from '../../forwarding/entry';
import type { FlowView, NeighborView } from '../../protocols/pim/views';
import { BFD_PORT } from '../../wire/bfd';
import { getU16 } from '../../wire/bytes';
import type { IpPacket } from '../../wire/ip';
import { PIM_CODE } from '../../wire/pim/codec';
import type { PimMessage } from '../../wire/pim/messages';
import { UDP_HEADER_SIZE, decodeUdp } from '../../wire/udp';
import type { AnyExtension, FlowProtection, Json, Metric, ViewDefinition } from './api';
import { composeHooks } from './compose';
import { Instance, type Surroundings } from './instance';
import type { Punt } from './pipeline';

export interface ExtensionStatus {
  readonly name: string;
  /** `off` is not asked for by the settings. `failed` stays off until they are loaded again. */
  readonly state: 'running' | 'off' | 'failed';
  readonly error?: string;
}

export interface ExtensionView extends ViewDefinition {
  rows(): Readonly<Record<string, Json>>[];
}

const FIRST_EXTENDED_TYPE = 13;

function codeOf(message: PimMessage): string {
  if (message.type !== 'raw') return String(PIM_CODE[message.type]);
  return messageCode(
    message.code >= FIRST_EXTENDED_TYPE ? [message.code, message.flags >> 4] : message.code,
  );
}

const fingerprint = (value: unknown): string =>
  JSON.stringify(value, (_, item: unknown) => (typeof item === 'bigint' ? String(item) : item));

/** One wrong metric would spoil the whole scrape. */
function checked(metric: Metric): Metric {
  const { name, value, type } = metric;
  if (typeof name === 'string' && typeof value === 'number' && /^(counter|gauge)$/.test(type))
    return metric;
  throw new TypeError('a metric needs a name, a type and a number');
}

/** Starts, stops and isolates one router's extensions. */
export class ExtensionHost {
  private readonly running = new Map<AnyExtension, Instance>();
  private readonly failures = new Map<AnyExtension, string>();
  /** Each running extension's own settings, to notice a change. */
  private readonly settings = new Map<AnyExtension, string>();

  constructor(
    private readonly extensions: readonly AnyExtension[],
    private readonly around: Surroundings,
  ) {}

  /** Runs the extensions that the current settings ask for. Call it at the start and on each change. */
  configure(): void {
    const config = this.around.config() as never;
    this.failures.clear();
    for (const extension of this.extensions) {
      const enabled = extension.enabled?.(config) ?? true;
      const claims = enabled ? (extension.claims?.(config) ?? {}) : {};
      const settings = this.ownSettings(extension);
      const changed = settings !== this.settings.get(extension);
      const instance = this.running.get(extension);
      this.settings.set(extension, settings);
      const sameClaims = fingerprint(claims) === fingerprint(instance?.claims);
      if (instance && enabled && sameClaims && (instance.handlers.configure || !changed)) {
        instance.run((handlers) => handlers.configure?.());
        continue;
      }
      instance?.run((handlers) => handlers.stop?.());
      if (instance) this.retire(instance);
      if (enabled) this.launch(extension, claims);
    }
  }

  /** A planned stop of the router. */
  stop(): void {
    for (const instance of this.running.values()) instance.run((handlers) => handlers.stop?.());
  }

  /** A planned stop that leaves the switch forwarding. */
  pause(): void {
    for (const instance of this.running.values()) instance.run((handlers) => handlers.pause?.());
  }

  topologyChanged(): void {
    for (const instance of this.running.values())
      instance.run((handlers) => handlers.topologyChanged?.());
  }

  ipChanged(ip: IpInterface, up: boolean): void {
    for (const instance of this.running.values())
      instance.run((handlers) => handlers.ipChanged?.(ip, up));
  }

  /** False if no extension has claimed the port. */
  udp(ip: IpInterface, packet: IpPacket): boolean {
    if (packet.payload.length < UDP_HEADER_SIZE) return false;
    const instance = this.claimant(({ udpPorts }) => udpPorts?.includes(getU16(packet.payload, 2)));
    const link = this.around.pim.interface(ip.id, ip.family);
    if (!instance) return false;
    if (!link)
      return !!instance.run((handlers) => handlers.udpWithoutPim?.(decodeUdp(packet), packet, ip));
    instance.run((handlers) => handlers.udp?.(decodeUdp(packet), packet, link));
    return true;
  }

  punt(punt: Punt): void {
    const instance = this.claimant(({ punts }) => punts?.includes(punt.reason));
    if (instance) instance.run((handlers) => handlers.punt?.(punt));
    else this.around.pim.env.drop('pipeline', 'unclaimed-punt');
  }

  status(): ExtensionStatus[] {
    return this.extensions.map((extension) => {
      const { name } = extension;
      const error = this.failures.get(extension);
      if (error !== undefined) return { name, state: 'failed', error };
      return { name, state: this.running.has(extension) ? 'running' : 'off' };
    });
  }

  /** The views of an extension that is not running have no rows. */
  views(): ExtensionView[] {
    return this.extensions.flatMap((extension) =>
      (extension.views ?? []).map((view) => ({
        ...view,
        rows: () =>
          this.running.get(extension)?.run((handlers) => [...(handlers.rows?.(view.name) ?? [])]) ??
          [],
      })),
    );
  }

  metrics(): (Metric & { readonly extension: string })[] {
    return [...this.running].flatMap(
      ([{ name }, instance]) =>
        instance.run((handlers) =>
          [...(handlers.metrics?.() ?? [])].map((metric) => ({
            ...checked(metric),
            extension: name,
          })),
        ) ?? [],
    );
  }

  explain(flow: Flow): string[] {
    return [...this.running.values()].flatMap(
      (instance) => instance.run((handlers) => handlers.explain?.(flow)) ?? [],
    );
  }

  protectionOf(flow: FlowView): FlowProtection | undefined {
    for (const instance of this.running.values()) {
      const protection = instance.run((handlers) => handlers.protection?.(flow));
      if (protection) return protection;
    }
    return undefined;
  }

  private claimant(claimed: (claims: Claims) => boolean | undefined): Instance | undefined {
    for (const instance of this.running.values()) if (claimed(instance.claims)) return instance;
    return undefined;
  }

  private message(message: PimMessage, from: NeighborView): boolean {
    const code = codeOf(message);
    const instance = this.claimant(({ messages }) =>
      messages?.some((claim) => messageCode(claim) === code),
    );
    instance?.run((handlers) => handlers.message?.(message, from));
    return instance !== undefined;
  }

  private ownSettings({ settings = {}, interfaceSettings = {} }: AnyExtension): string {
    const config = this.around.config();
    const pick = (shape: object, values: object): unknown[] =>
      Object.keys(camelKeys(shape)).map((key) => (values as Record<string, unknown>)[key]);
    const interfaces = Object.entries(config.interfaces).map(([name, values]) => [
      name,
      pick(interfaceSettings, values),
    ]);
    return fingerprint([
      pick(settings, config),
      Object.keys(interfaceSettings).length > 0 && interfaces,
    ]);
  }

  private launch(extension: AnyExtension, claims: Claims): void {
    const instance: Instance = new Instance(
      extension,
      claims,
      this.around,
      (flow) => this.protectionOf(flow),
      (error) => this.fail(instance, error),
    );
    this.running.set(extension, instance);
    instance.start();
    for (const link of this.around.pim.interfaces()) {
      instance.run((handlers) => handlers.interfaceUp?.(link));
      for (const neighbor of link.neighbors.values())
        instance.run((handlers) => handlers.neighborChanged?.(neighbor, 'up'));
    }
    this.rewire();
  }

  private fail(instance: Instance, error: unknown): void {
    const { env } = this.around.pim;
    const message = `extension ${instance.extension.name} failed and is switched off: ${errorMessage(error)}`;
    this.failures.set(instance.extension, errorMessage(error));
    env.log.error(message, { stack: (error as Error | undefined)?.stack });
    env.emit({ type: 'extension-failed', message });
    // PIM may be in the middle of the work that called the extension.
    env.clock.after(0, () => this.retire(instance));
  }

  private retire(instance: Instance): void {
    if (this.running.get(instance.extension) !== instance) return;
    this.running.delete(instance.extension);
    for (const sg of instance.end()) sg.holds--;
    if (
      this.failures.has(instance.extension) &&
      instance.claims.udpPorts?.includes(BFD_PORT.singleHop)
    )
      for (const hop of this.around.ip.nextHops()) hop.setUsable(true);
    this.rewire();
  }

  /** Any answer that PIM has had may now be different. */
  private rewire(): void {
    const { pim } = this.around;
    const inOrder = this.extensions.flatMap((extension) => this.running.get(extension) ?? []);
    pim.hooks = {
      ...composeHooks(inOrder),
      message: (message, from) => this.message(message, from),
    };
    pim.rpChanged();
    pim.tib.touchAll();
    for (const link of pim.interfaces()) link.hellos.soon();
  }
}
