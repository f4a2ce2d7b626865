import { Code, RpcError, Service, StreamEnd } from '../../src/p4runtime';
import { toUint128 } from '../../src/p4runtime/election';
import * as p4 from '../../src/p4runtime/generated/p4runtime';

const idOf = (id?: p4.Uint128) => (id!.high << 64n) | id!.low;

/** Arbitrates as BMv2 or as Stratum does, and records the rest. It has no tables. */
export class MockSwitch implements Service {
  readonly streams = new Map<StreamEnd, bigint>();
  readonly calls: string[] = [];
  readonly writes: p4.WriteRequest[] = [];
  readonly packets: p4.PacketOut[] = [];
  config?: p4.ForwardingPipelineConfig;
  onCall: (method: string) => void = () => {};
  /** Keeps streams that the client has closed, like a server that never saw them die. */
  deaf = false;
  private highestEver = 0n;

  constructor(private readonly rules: 'bmv2' | 'stratum' = 'bmv2') {}

  get highest(): bigint {
    const floor = this.rules === 'stratum' ? this.highestEver : 0n;
    return [...this.streams.values()].reduce((a, b) => (a > b ? a : b), floor);
  }

  call(method: string, request: Uint8Array): Uint8Array {
    this.calls.push(method);
    if (method === 'Write') {
      const write = p4.WriteRequest.decode(request);
      if (idOf(write.electionId) !== this.highest) throw new RpcError(Code.PERMISSION_DENIED, '');
      this.writes.push(write);
    }
    this.onCall(method);
    if (method === 'SetForwardingPipelineConfig') {
      this.config = p4.SetForwardingPipelineConfigRequest.decode(request).config;
    }
    if (method !== 'GetForwardingPipelineConfig') return new Uint8Array();
    if (!this.config) throw new RpcError(Code.FAILED_PRECONDITION, 'no pipeline');
    return p4.GetForwardingPipelineConfigResponse.encode({ config: this.config });
  }

  read(): Uint8Array[] {
    return [];
  }

  stream(client: StreamEnd): StreamEnd {
    return {
      send: (bytes) => {
        const { arbitration, packet } = p4.StreamMessageRequest.decode(bytes);
        if (packet) return void this.packets.push(packet);
        const id = idOf(arbitration!.electionId);
        if ([...this.streams].some(([other, held]) => other !== client && held === id)) {
          this.leave(client);
          return client.close(new RpcError(Code.INVALID_ARGUMENT, 'Election id already exists'));
        }
        this.streams.set(client, id);
        this.highestEver = this.highest;
        this.notify(id === this.highest ? [...this.streams.keys()] : [client]);
      },
      close: () => this.deaf || this.leave(client),
    };
  }

  private leave(client: StreamEnd) {
    const wasPrimary = this.streams.get(client) === this.highest;
    this.streams.delete(client);
    if (wasPrimary) this.notify([...this.streams.keys()]);
  }

  private notify(clients: StreamEnd[]) {
    const others = [...this.streams.values()].includes(this.highest)
      ? Code.ALREADY_EXISTS
      : Code.NOT_FOUND;
    for (const client of clients) {
      const code = this.streams.get(client) === this.highest ? Code.OK : others;
      const arbitration = { electionId: toUint128(this.highest), status: { code } };
      client.send(p4.StreamMessageResponse.encode({ arbitration }));
    }
  }
}
