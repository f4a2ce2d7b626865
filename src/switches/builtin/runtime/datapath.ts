import { type Program, Slot } from './program';
import { AssertionFailure, type ProgramState, type Replica } from './state';

/** v1model's values of `instance_type`. */
const Instance = {
  normal: 0,
  ingressClone: 1,
  egressClone: 2,
  recirculated: 4,
  replica: 5,
  resubmitted: 6,
} as const;

/** Resubmissions, recirculations and egress clones that one received frame may cause in all. */
export const MAX_LOOPS = 256;
const NO_LIMIT = 2 ** 31 - 1;

export type DropReason = 'loop-limit' | 'assertion-failed';

/** Where results go. These must not process another frame before they return. */
export interface Sink {
  output(port: number, frame: Uint8Array): void;
  digest(name: string, members: number[][]): void;
  dropped(reason: DropReason): void;
}

/** Takes a frame through v1model, in the order and with the side effects of `simple_switch`. */
export class Datapath {
  private readonly program: Program;
  private readonly fields: Int32Array;
  private readonly spare: Int32Array[] = [];
  private port = 0;
  private loops = 0;

  constructor(
    private readonly state: ProgramState,
    private readonly sink: Sink,
  ) {
    this.program = state.program;
    this.fields = state.program.fields;
  }

  process(port: number, frame: Uint8Array, microseconds: number): void {
    this.state.now = microseconds;
    this.port = port;
    this.loops = 0;
    this.start(frame);
    this.fields[this.program.standard.ingress_port] = port;
    this.stamp(this.program.standard.ingress_global_timestamp);
    try {
      this.ingress();
    } catch (error) {
      if (!(error instanceof AssertionFailure)) throw error;
      this.sink.dropped('assertion-failed');
    }
  }

  private start(frame: Uint8Array): void {
    const { fields } = this;
    this.state.frame = frame;
    fields.fill(0);
    fields[Slot.limit] = NO_LIMIT;
    fields[Slot.length] = fields[this.program.standard.packet_length] = frame.length;
  }

  private stamp(slot: number): void {
    this.fields[slot] = this.state.now | 0;
    this.fields[slot + 1] = (this.state.now / 2 ** 32) & 0xffff;
  }

  private ingress(): void {
    const { fields, state } = this;
    const { stages, standard } = this.program;
    stages.parse(state);
    fields[standard.parser_error] = fields[Slot.parserError]!;
    fields[standard.checksum_error] = fields[Slot.checksumError]!;
    stages.ingress(state);
    fields[Slot.exit] = 0;

    if (fields[Slot.clone] !== 0) this.clone(Instance.ingressClone);
    if (fields[Slot.digest] !== 0) this.digest();
    if (fields[Slot.resubmit] !== 0) {
      this.again(state.frame, fields[Slot.resubmit]!, Instance.resubmitted);
    } else if (fields[standard.mcast_grp] !== 0) {
      fields[standard.instance_type] = Instance.replica;
      this.replicate(state.groups.get(fields[standard.mcast_grp]!)?.replicas ?? [], NO_LIMIT);
    } else if (fields[standard.egress_spec] !== state.dropPort) {
      fields[standard.instance_type] = Instance.normal;
      this.egress(fields[standard.egress_spec]!);
    }
  }

  private egress(port: number): void {
    const { fields, state } = this;
    const { stages, standard } = this.program;
    // There is one queue for each port, and BMv2 drops what asks for another.
    if (fields[standard.priority] !== 0) return;
    fields[standard.enq_timestamp] = state.now | 0;
    this.stamp(standard.egress_global_timestamp);
    fields[standard.egress_port] = port & 0x1ff;
    fields[standard.egress_spec] = (state.dropPort + 1) & 0x1ff;
    fields[standard.packet_length] = fields[Slot.length]!;
    stages.egress(state);

    if (fields[Slot.clone] !== 0 && this.mayLoop()) this.clone(Instance.egressClone);
    if (fields[standard.egress_spec] === state.dropPort) return;
    const frame = stages.deparse(state);
    const limit = fields[Slot.limit]!;
    if (fields[Slot.recirculate] !== 0) {
      this.again(frame, fields[Slot.recirculate]!, Instance.recirculated);
    } else this.sink.output(port, frame.length > limit ? frame.slice(0, limit) : frame);
  }

  private replicate(replicas: readonly Replica[], limit: number): void {
    const { fields, state } = this;
    const { frame } = state;
    fields.fill(0, 0, Slot.limit);
    fields[Slot.limit] = limit;
    const original = this.save();
    for (const { port, instance } of replicas) {
      fields.set(original);
      fields[this.program.standard.egress_rid] = instance & 0xffff;
      this.egress(port);
      state.frame = frame;
    }
    this.spare.push(original);
  }

  private clone(instance: number): void {
    const { fields, state } = this;
    const session = state.sessions.get(fields[Slot.clone]!);
    fields[Slot.clone] = 0;
    if (!session) return;
    const original = this.save();
    if (instance === Instance.ingressClone) {
      this.start(state.frame);
      fields[this.program.standard.ingress_port] = this.port;
      this.program.stages.parse(state);
    }
    fields.fill(0, Slot.count, this.program.metadataEnd);
    this.preserve(original, original[Slot.cloneFields]!, instance);
    this.replicate(session.replicas, session.packetLengthBytes || NO_LIMIT);
    fields.set(original);
    this.spare.push(original);
  }

  /** Sends `frame` to the parser once more. */
  private again(frame: Uint8Array, fieldList: number, instance: number): void {
    if (!this.mayLoop()) return;
    const original = this.save();
    this.start(frame);
    this.preserve(original, fieldList, instance);
    this.spare.push(original);
    this.ingress();
  }

  private digest(): void {
    const digest = this.program.digests.get(this.fields[Slot.digest]!);
    if (!digest) return;
    const members = digest.members.map((slots) => slots.map((slot) => this.fields[slot]!));
    this.sink.digest(digest.name, members);
  }

  private preserve(original: Int32Array, fieldList: number, instance: number): void {
    for (const slot of this.program.fieldLists.get(fieldList) ?? []) {
      this.fields[slot] = original[slot]!;
    }
    this.fields[this.program.standard.instance_type] = instance;
  }

  private save(): Int32Array {
    const copy = this.spare.pop() ?? new Int32Array(this.fields.length);
    copy.set(this.fields);
    return copy;
  }

  private mayLoop(): boolean {
    if (this.loops++ < MAX_LOOPS) return true;
    this.sink.dropped('loop-limit');
    return false;
  }
}
