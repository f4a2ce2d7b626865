import type { Claims } from '../../config/extension-checks';
import type { Address } from '../../core/address';
import { type Clock, ScopedClock, type Timer } from '../../core/clock';
import { hashedPath } from '../../protocols/pim/state/path-choice';
import type { Pim } from '../../protocols/pim/pim';
import type { SourceGroup, Tree } from '../../protocols/pim/state/tree';
import { WireError } from '../../wire/error';
import type { AnyExtension, ExtensionApi, ExtensionConfig, Handlers, IpView } from './api';
import type { ExtensionPipeline, OwnedTable } from './pipeline';
import type { LinkStateView } from '../../core/link-state';

/** One extension's share of the pipeline. */
export interface PipelineLease extends ExtensionPipeline {
  /** Withdraws all that the extension has asked for. */
  release(): void;
}

export interface Surroundings {
  readonly pim: Pim;
  readonly ip: IpView;
  config(): ExtensionConfig;
  topology(): LinkStateView | undefined;
  lease(claims: Claims): PipelineLease;
}

/** A clock whose callbacks count as the extension's code, so that they may be async. */
class InstanceClock extends ScopedClock {
  constructor(
    parent: Clock,
    private readonly instance: Instance,
  ) {
    super(parent, (error) => instance.caught(error));
  }

  protected override sibling(parent: Clock): ScopedClock {
    return new InstanceClock(parent, this.instance);
  }

  override timer(expired: () => void): Timer {
    return super.timer(() => this.instance.run(() => expired()));
  }
}

/** One extension from its start to its end, with all that it holds. */
export class Instance {
  handlers: Handlers = {};
  alive = true;
  private readonly clock: ScopedClock;
  private readonly held = new Set<SourceGroup>();
  private lease: PipelineLease | undefined;

  constructor(
    readonly extension: AnyExtension,
    readonly claims: Claims,
    private readonly around: Surroundings,
    private readonly protectionOf: ExtensionApi['protectionOf'],
    private readonly onFailure: (error: unknown) => void,
  ) {
    this.clock = new InstanceClock(around.pim.env.clock, this);
  }

  start(): void {
    try {
      this.lease = this.around.lease(this.claims);
      const handlers = this.watch(this.extension.start(this.api(this.lease) as never) ?? {});
      if (typeof handlers !== 'object' || handlers instanceof Promise)
        throw new TypeError('start must return its handlers, and cannot be async');
      this.handlers = handlers;
    } catch (error) {
      this.fail(error);
    }
  }

  /** Runs the extension's code, and keeps what it throws from the router. */
  run<T>(code: (handlers: Handlers) => T): T | undefined {
    if (!this.alive) return undefined;
    try {
      return this.watch(code(this.handlers));
    } catch (error) {
      return void this.caught(error);
    }
  }

  /** An async handler throws by rejecting. */
  watch<T>(result: T): T {
    if (result instanceof Promise) result.catch((error: unknown) => this.caught(error));
    return result;
  }

  caught(error: unknown): void {
    if (error instanceof WireError)
      return this.around.pim.env.drop(this.extension.name, error.reason);
    this.fail(error);
  }

  private fail(error: unknown): void {
    if (!this.alive) return;
    this.alive = false;
    this.onFailure(error);
  }

  /** Ends the extension. Returns the sources that it held. */
  end(): Iterable<SourceGroup> {
    this.alive = false;
    this.clock.dispose();
    this.lease?.release();
    return this.held;
  }

  private api(lease: PipelineLease): ExtensionApi {
    const { around } = this;
    const { pim } = around;
    const { env, tib } = pim;
    return {
      get config() {
        return around.config();
      },
      get topology() {
        return around.topology();
      },
      ip: around.ip,
      clock: this.clock,
      random: env.random,
      log: env.log,
      pipeline: this.guarded(lease),
      settingsOf: (link) => around.config().interfaces[link.name]!,
      drop: (reason) => env.drop(this.extension.name, reason),
      emit: (event) => env.emit(event),
      interfaces: () => pim.interfaces(),
      flows: (address) =>
        address === undefined ? tib.trees() : (tib.groups.get(address)?.trees() ?? []),
      flow: ({ source, group }) =>
        source === undefined ? tib.groups.get(group)?.star : tib.find(group, source),
      rpf: (address) => pim.rpf.resolve(address),
      rpfNeighbor: (address) => hashedPath(pim.rpf.resolve(address).paths, address)?.neighbor,
      rp: (group) => pim.rp(group),
      rpa: (address) => pim.bidir.rpas.get(address),
      mode: (group) => pim.modes.of(group),
      isSsm: (group) => pim.isSsm(group),
      routerAddress: (family) => pim.mrib.routerAddress(family),
      readCounters: (flows, done) =>
        pim.forwarding.readCounters(flows, (counters) => this.run(() => done(counters))),
      protectionOf: this.protectionOf,
      refresh: (flow) => (flow ? tib.touch(flow as Tree) : tib.touchAll()),
      refreshGroups: () => pim.rpChanged(),
      holdSource: (source, group, held) => this.holdSource(source, group, held),
    };
  }

  private holdSource(source: Address, group: Address, held: boolean): boolean {
    const { tib } = this.around.pim;
    const sg = held ? tib.source(group, source) : tib.find(group, source);
    if (!sg) return !held;
    if (held === this.held.has(sg)) return true;
    if (held) this.held.add(sg);
    else this.held.delete(sg);
    sg.holds += held ? 1 : -1;
    tib.touch(sg);
    return true;
  }

  /** The pipeline, with callbacks that count as the extension's code. */
  private guarded(pipeline: ExtensionPipeline): ExtensionPipeline {
    const table = (owned: OwnedTable): OwnedTable => ({
      capacity: owned.capacity,
      get inherited() {
        return owned.inherited;
      },
      set: (row, options) => owned.set(row, options),
      delete: (key) => owned.delete(key),
      read: (done) => owned.read((rows) => this.run(() => done(rows))),
    });
    return {
      table: (name) => table(pipeline.table(name)),
      hasTable: (name) => pipeline.hasTable(name),
      registerSize: (name) => pipeline.registerSize(name),
      setMeter: (name, index, rate) => pipeline.setMeter(name, index, rate),
      readCounter: (name, index, done) =>
        pipeline.readCounter(name, index, (counts) => this.run(() => done(counts))),
      readCells: (name, indexes, done) =>
        pipeline.readCells(name, indexes, (counts) => this.run(() => done(counts))),
      clearCells: (name, indexes, done) =>
        pipeline.clearCells(name, indexes, (cleared) => this.run(() => done(cleared))),
      readTraffic: (flows, options, done) =>
        pipeline.readTraffic(flows, options, (traffic) => this.run(() => done(traffic))),
      whenWritten: (done) => pipeline.whenWritten(() => this.run(done)),
    };
  }
}
