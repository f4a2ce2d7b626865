import { EventEmitter, once } from 'node:events';
import { SimulatedClock } from '../../../src/core/simulated-clock';
import type { RpcError, Service, StreamEnd, Transport } from '../../../src/p4runtime';
import * as p4 from '../../../src/p4runtime/generated/p4runtime';
import { batchOutcomes } from '../../../src/p4runtime/status';
import { SoftSwitch } from '../../../src/switches/builtin';
import { pack } from './dice';
import { CPU_PORT, DEVICE_ID, type Scenario, type Step } from './scenario';

const DEADLINE_MS = 30_000;
const MARK = Buffer.from('end of step: the switch has nothing more in its queues');
/** BMv2 has an egress thread for each port modulo 4, and packet-ins take another connection. */
const MARK_PORTS = [0, 1, 2, 3, CPU_PORT];

export interface Target {
  server: Service | Transport;
  receive(port: number, frame: Uint8Array): void;
  /** Lets simulated time pass, as real time does between any two steps. */
  tick?(): void;
  /** Absent if the switch finishes each frame at once. */
  portsReady?(): Promise<void>;
}

const hex = (bytes: Uint8Array) => Buffer.from(bytes).toString('hex');
const show = (value: unknown) =>
  JSON.stringify(value, function (key, item) {
    if (ArrayBuffer.isView(this[key])) return hex(this[key]);
    return typeof item === 'bigint' ? String(item) : item;
  });

function showError(error: unknown): string {
  const { code } = error as RpcError;
  if (code === undefined) throw error;
  return `error ${code} ${batchOutcomes(error as RpcError).map((outcome) => outcome.code)}`.trim();
}

function showEntity(entity: p4.Entity): string {
  const { multicastGroupEntry, cloneSessionEntry } = entity.packetReplicationEngineEntry ?? {};
  (multicastGroupEntry ?? cloneSessionEntry)?.replicas.sort((a, b) => (show(a) < show(b) ? -1 : 1));
  entity.actionProfileGroup?.members.sort((a, b) => a.memberId - b.memberId);
  return show(entity);
}

/** Plays a scenario to one switch. Each answer is a list of lines, sorted where order is free. */
export class Runner {
  private readonly arrivals = new EventEmitter();
  private readonly streams = new Map<number, StreamEnd>();
  private lines: string[] = [];
  private marks = 0;

  /** For the switch to call with each frame that it sends. */
  transmit = (port: number, frame: Uint8Array) => this.note(`${port} ${hex(frame)}`, frame);

  async play(scenario: Scenario, target: Target): Promise<string[][]> {
    const answers: string[][] = [];
    for (const step of scenario.steps) {
      await this.perform(step, scenario, target).catch((error) => this.note(showError(error)));
      answers.push(this.lines.sort());
      this.lines = [];
    }
    for (const stream of this.streams.values()) stream.close();
    return answers;
  }

  private async perform(step: Step, scenario: Scenario, target: Target) {
    const { server } = target;
    target.tick?.();
    switch (step.kind) {
      case 'call': {
        const response = await server.call(step.method, step.bytes, DEADLINE_MS);
        if (step.method !== 'GetForwardingPipelineConfig')
          return this.note(`ok ${hex(response)}`.trim());
        const { p4info, p4DeviceConfig, cookie } =
          p4.GetForwardingPipelineConfigResponse.decode(response).config!;
        const sameProgram = Buffer.compare(p4DeviceConfig, scenario.pipeline.p4DeviceConfig) === 0;
        const sameInfo = show(p4info) === show(scenario.pipeline.p4info);
        return this.note(`config ${cookie?.cookie} ${sameProgram} ${sameInfo}`);
      }
      case 'read':
        for (const response of await server.read(step.bytes, DEADLINE_MS)) {
          this.lines.push(...p4.ReadResponse.decode(response).entities.map(showEntity));
        }
        return;
      case 'stream': {
        const stream = this.stream(step.stream, target);
        if (step.bytes.length) stream.send(step.bytes);
        else stream.close();
        return this.until(() => this.lines.length >= step.replies, step);
      }
      case 'frame':
        await target.portsReady?.();
        target.receive(step.port, step.bytes);
        return this.drain(step, scenario, target, (frame) => target.receive(CPU_PORT, frame));
      case 'packet-out': {
        const stream = this.stream(0, target);
        stream.send(step.bytes);
        return this.drain(step, scenario, target, (frame) => {
          const values = [frame.subarray(0, 2), Buffer.of(0), Buffer.of(0), frame.subarray(4, 6)];
          const metadata = values.map((value, index) => ({ metadataId: index + 1, value }));
          stream.send(
            p4.StreamMessageRequest.encode({ packet: { metadata, payload: frame.subarray(6) } }),
          );
        });
      }
    }
  }

  /** Sends marks through every queue behind the step's frame, and waits until they come out. */
  private async drain(
    step: Step,
    { loops }: Scenario,
    target: Target,
    send: (frame: Buffer) => void,
  ) {
    for (let round = 0; target.portsReady && round <= loops; round++) {
      this.marks = 0;
      for (const port of MARK_PORTS) {
        send(Buffer.concat([pack([0xfffe, 16], [port, 32]), Buffer.alloc(32), MARK]));
      }
      await this.until(() => this.marks === MARK_PORTS.length, step);
    }
  }

  private async until(done: () => boolean, step: Step) {
    if (done()) return;
    const signal = AbortSignal.timeout(DEADLINE_MS);
    while (!done()) {
      await once(this.arrivals, 'arrival', { signal }).catch(() => {
        throw new Error(`No answer to ${step.label} ${hex(step.bytes)}; got ${this.lines}`);
      });
    }
  }

  private stream(number: number, { server }: Target): StreamEnd {
    if (!this.streams.has(number)) {
      const stream = server.stream({
        send: (bytes) => {
          const { packet, arbitration } = p4.StreamMessageResponse.decode(bytes);
          if (packet) this.note(`cpu ${show(packet)}`, packet.payload);
          else this.note(`${number} ${arbitration?.status?.code} ${arbitration?.electionId?.low}`);
        },
        close: (error) => error && this.note(`${number} closed ${error.code}`),
      });
      this.streams.set(number, stream);
    }
    return this.streams.get(number)!;
  }

  private note(line: string, frame?: Uint8Array) {
    if (frame && MARK.equals(frame.subarray(-MARK.length))) this.marks++;
    else this.lines.push(line);
    this.arrivals.emit('arrival');
  }
}

export function playOnBuiltin(scenario: Scenario): Promise<string[][]> {
  const runner = new Runner();
  const { transmit } = runner;
  const clock = new SimulatedClock();
  const device = new SoftSwitch({ clock, deviceId: DEVICE_ID, cpuPort: CPU_PORT, transmit });
  const receive = (port: number, frame: Uint8Array) => device.receive(port, frame);
  return runner.play(scenario, { server: device.service, receive, tick: () => clock.advance(1) });
}
