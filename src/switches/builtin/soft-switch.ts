import { type Clock, ScopedClock } from '../../core/clock';
import { Random } from '../../core/random';
import type { Service } from '../../p4runtime/transport';
import { Datapath, type DropReason } from './runtime/datapath';
import { ProgramState } from './runtime/state';
import type { MulticastCapacity } from './service/context';
import { PacketIo } from './service/packet-io';
import type { CompiledPipeline } from './service/pipeline-cache';
import { type Restrictions, RULES, type Rules } from './service/rules';
import { type LoadedPipeline, SwitchService } from './service/service';
import { SwitchEntities } from './service/store';

export const DROP_PORT = 511;
const DEFAULT_CAPACITY: MulticastCapacity = { groups: 65536, nodes: 1 << 20 };

export type SwitchDropReason =
  DropReason | 'no-pipeline' | 'no-controller' | 'bad-packet-in' | 'bad-packet-out';

export interface SoftSwitchOptions {
  readonly clock: Clock;
  readonly deviceId: number | bigint;
  /** Without one there is no packet I/O. */
  readonly cpuPort?: number;
  /** Gets each frame for a data port. The frame is new, and the callee may keep it. */
  transmit(port: number, frame: Uint8Array): void;
  /** Whose P4Runtime server to imitate. The default is `bmv2`. */
  readonly restrictions?: Restrictions;
  readonly multicastCapacity?: Partial<MulticastCapacity>;
  /** For v1model's `random`. */
  readonly random?: Random;
}

/** A P4Runtime switch that executes the BMv2 JSON pushed to it. */
export class SoftSwitch {
  /** Frames that the switch itself dropped; those that the program drops are not among them. */
  readonly drops = new Map<SwitchDropReason, number>();
  private readonly server: SwitchService;
  private readonly rules: Rules;
  private readonly started: number;
  private running: { datapath: Datapath; clock: ScopedClock } | undefined;
  /** What the frame in hand has caused. It waits, as a callee may run another frame at once. */
  private effects: (() => void)[] = [];

  constructor(private readonly options: SoftSwitchOptions) {
    this.rules = RULES[options.restrictions ?? 'bmv2'];
    this.started = options.clock.now();
    this.server = new SwitchService(BigInt(options.deviceId), this.rules, (compiled) =>
      this.load(compiled),
    );
  }

  get service(): Service {
    return this.server;
  }

  /** Processes a frame to the end before it returns. It neither changes nor keeps `frame`. */
  receive(port: number, frame: Uint8Array): void {
    if (!this.running) return this.drop('no-pipeline');
    const effects: (() => void)[] = (this.effects = []);
    this.running.datapath.process(port, frame, this.microseconds());
    for (const effect of effects) effect();
  }

  /** Powers off: streams end, calls fail with UNAVAILABLE and nothing is forwarded. */
  close(): void {
    this.running?.clock.dispose();
    this.running = undefined;
    this.server.close();
  }

  private microseconds(): number {
    return Math.round(1000 * (this.options.clock.now() - this.started));
  }

  private drop(reason: SwitchDropReason): void {
    this.drops.set(reason, (this.drops.get(reason) ?? 0) + 1);
  }

  private load({ p4info, program }: CompiledPipeline): LoadedPipeline {
    const { options, rules, server } = this;
    const state = new ProgramState(program, DROP_PORT, options.random ?? new Random(0));
    const clock = new ScopedClock(options.clock, (error) => {
      throw error;
    });
    const store = new SwitchEntities({
      rules,
      capacity: { ...DEFAULT_CAPACITY, ...options.multicastCapacity },
      p4info,
      state,
      clock,
      microseconds: () => this.microseconds(),
      notify: (message) => server.notify(message),
    });
    const packetIo = new PacketIo(p4info, rules);
    const output = (port: number, frame: Uint8Array): void => {
      if (port !== options.cpuPort) return options.transmit(port, frame);
      const packet = packetIo.packetIn(frame);
      if (!packet) this.drop('bad-packet-in');
      else if (!server.notify({ packet })) this.drop('no-controller');
    };
    const digests = new Map([...store.digests.values()].map((digest) => [digest.name, digest]));
    const datapath = new Datapath(state, {
      output: (port, frame) => this.effects.push(() => output(port, frame)),
      digest: (name, members) => this.effects.push(() => digests.get(name)?.add(members)),
      dropped: (reason) => this.drop(reason),
    });
    return {
      store,
      commit: () => {
        this.running?.clock.dispose();
        this.running = { datapath, clock };
      },
      discard: () => clock.dispose(),
      packetOut: (packet) => {
        const frame = packetIo.frame(packet);
        if (frame && options.cpuPort !== undefined) this.receive(options.cpuPort, frame);
        else this.drop('bad-packet-out');
      },
    };
  }
}
