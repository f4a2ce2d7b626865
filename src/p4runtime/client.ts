import { EventEmitter } from 'node:events';
import type { Clock } from '../core/clock';
import { OperationError } from '../core/errors';
import { SystemClock } from '../system/system-clock';
import { toUint128 } from './election';
import type {
  CloneSession,
  CounterEntry,
  Entity,
  MeterEntry,
  MulticastGroup,
  Packet,
  TableEntry,
  Update,
  Values,
} from './entities';
import * as p4 from './generated/p4runtime';
import { P4Info } from './p4info';
import { decodePacket, encodePacket } from './packet';
import { cookieOf, fetchPipeline, type PipelineConfig, pushRequest } from './pipeline-config';
import { type Cells, Reader, type TableQuery } from './reader';
import { Session, type SessionOptions } from './session';
import { Code, codeName, type Outcome, toRpcError } from './status';
import { RpcError } from './transport';
import { WriteRequests } from './write-request';
import { checkWriterOptions, Writer, type WriterOptions } from './writer';

export interface ClientOptions extends SessionOptions, WriterOptions {
  /** Pushed on becoming primary, unless the switch runs it already. Without it, the switch's own is used. */
  readonly pipeline?: PipelineConfig;
  /** Default: the wall clock. */
  readonly clock?: Clock;
  /** For each request. Default 10000; reads and pipeline pushes get six times as long. */
  readonly deadlineMs?: number;
}

export type ClientState = 'idle' | 'connecting' | 'backup' | 'loading' | 'primary' | 'closed';

export interface ClientEvents {
  /** Writes may begin. `pushed` says that the program was loaded just now, so the switch is empty. */
  primary: [{ readonly pushed: boolean }];
  /** Another controller is primary. */
  backup: [];
  /** The client keeps trying. An attempt that fails like the one before is not reported. */
  disconnected: [RpcError];
  packet: [Packet];
  /** The switch refused something sent on the stream, such as a packet. */
  streamError: [RpcError];
  closed: [];
}

const NOT_PRIMARY: Outcome = {
  code: Code.PERMISSION_DENIED,
  message: 'this controller is not primary',
};
const NOT_CONNECTED: Outcome = { code: Code.UNAVAILABLE, message: 'not connected to the switch' };
const SLOW_CALL = 6;
const { COOKIE_ONLY, P4INFO_AND_COOKIE } = p4.GetForwardingPipelineConfigRequestResponseType;

/** A controller's session with one P4Runtime device. */
export class P4RuntimeClient extends EventEmitter<ClientEvents> {
  private readonly session: Session;
  private readonly reader: Reader;
  private readonly deadlineMs: number;
  private current: ClientState = 'idle';
  private program: P4Info | undefined;
  /** Exists from election until the term ends, and so identifies the term. */
  private writer: Writer | undefined;

  constructor(private readonly options: ClientOptions) {
    super();
    checkWriterOptions(options);
    const { transport, clock = new SystemClock(), deadlineMs = 10_000 } = options;
    this.deadlineMs = deadlineMs;
    this.program = options.pipeline?.p4info;
    this.session = new Session(options, clock, {
      elected: () => void this.beginTerm(),
      unseated: (backup) => this.unseated(backup),
      lost: (error, news) => this.lost(error, news),
      message: (message) => this.receive(message),
    });
    const { deviceId } = this.session;
    this.reader = new Reader(
      clock,
      () => this.p4info,
      (entities) =>
        transport.read(p4.ReadRequest.encode({ deviceId, entities }), deadlineMs * SLOW_CALL),
    );
  }

  get state(): ClientState {
    return this.current;
  }

  get isPrimary(): boolean {
    return this.current === 'primary';
  }

  get electionId(): bigint {
    return this.session.electionId;
  }

  /** Throws while no program is known. */
  get p4info(): P4Info {
    if (this.program) return this.program;
    throw new OperationError(`No P4 program is known for ${this.options.transport.description}`);
  }

  /** Connects, and keeps reconnecting until `close`. */
  start(): this {
    if (this.current !== 'idle') return this;
    this.current = 'connecting';
    this.session.open();
    return this;
  }

  /** Starts, and waits to be primary or backup. If that fails, it closes the client and rejects. */
  async connect(): Promise<this> {
    if (this.current === 'primary' || this.current === 'backup') return this;
    const error = await new Promise<RpcError | undefined>((resolve) => {
      const ready = (): void => settle(undefined);
      const closed = (): void => settle(new RpcError(Code.CANCELLED, 'the client is closed'));
      const settle = (error: RpcError | undefined): void => {
        this.off('primary', ready)
          .off('backup', ready)
          .off('closed', closed)
          .off('disconnected', settle);
        resolve(error);
      };
      this.on('primary', ready).on('backup', ready).on('closed', closed).on('disconnected', settle);
      if (this.start().state === 'closed') closed();
    });
    if (!error) return this;
    this.close();
    throw error;
  }

  /** Makes a backup primary. */
  takeOver(): void {
    this.session.takeOver();
  }

  /** Ends the session and closes the transport. The switch keeps its entries. */
  close(): void {
    if (this.current === 'closed') return;
    this.endTerm('closed');
    this.session.close();
    this.options.transport.close();
    this.emit('closed');
  }

  /**
   * Gives an outcome for each update, and never rejects. The switch may apply the updates in any
   * order, so await one call before making another that depends on it.
   */
  write(updates: readonly Update[]): Promise<Outcome[]> {
    if (this.isPrimary) return this.writer!.write(updates);
    return Promise.resolve(updates.map(() => this.refusal));
  }

  /** Like `write`, but rejects with the first failure once every update has been tried. */
  insert(entities: readonly Entity[]): Promise<void> {
    return allSucceed(this.write(updatesOf('insert', entities)));
  }

  modify(entities: readonly Entity[]): Promise<void> {
    return allSucceed(this.write(updatesOf('modify', entities)));
  }

  delete(entities: readonly Entity[]): Promise<void> {
    return allSucceed(this.write(updatesOf('delete', entities)));
  }

  async readTable(table: string, query: TableQuery = {}): Promise<TableEntry[]> {
    const entries: TableEntry[] = [];
    await this.scanTable(table, query, (entry) => entries.push(entry));
    return entries;
  }

  /** Reads a table without holding all of its entries. */
  scanTable(table: string, query: TableQuery, visit: (entry: TableEntry) => void): Promise<void> {
    return this.reader.scanTable(table, query, visit);
  }

  readMulticastGroups(): Promise<MulticastGroup[]> {
    return this.reader.multicastGroups();
  }

  readCloneSessions(): Promise<CloneSession[]> {
    return this.reader.cloneSessions();
  }

  /** The cells asked for, in one request, or else all. */
  readCounter(counter: string, index?: Cells): Promise<CounterEntry[]> {
    return this.reader.counter(counter, index);
  }

  /** The cells asked for, in one request, or else all. */
  readMeter(meter: string, index?: Cells): Promise<MeterEntry[]> {
    return this.reader.meter(meter, index);
  }

  /**
   * `metadata` fills the `packet_out` header. An `urgent` packet goes ahead of those that are
   * waiting to leave. Returns false, sending nothing, unless primary.
   */
  sendPacket(payload: Uint8Array, metadata: Values = {}, { urgent = false } = {}): boolean {
    if (!this.isPrimary) return false;
    this.session.send({ packet: encodePacket(this.p4info, payload, metadata) }, urgent);
    return true;
  }

  /** Packets that are waiting to leave. gRPC sends one for each turn of the event loop. */
  get packetBacklog(): number {
    return this.session.backlog;
  }

  private get refusal(): Outcome {
    return this.current === 'backup' ? NOT_PRIMARY : NOT_CONNECTED;
  }

  private async beginTerm(): Promise<void> {
    const { deviceId } = this.session;
    const electionId = toUint128(this.electionId);
    const writer: Writer = new Writer(this.options, {
      requests: new WriteRequests(() => this.p4info, { deviceId, electionId }),
      send: async (request) => this.options.transport.call('Write', request, this.deadlineMs),
      // A new term has a new election id, so the lost request cannot land later.
      unanswered: (error) => this.writer === writer && this.session.drop(error),
    });
    this.writer = writer;
    this.current = 'loading';
    let pushed;
    try {
      pushed = await this.load(writer);
    } catch (cause) {
      const { code, message } = toRpcError(cause);
      const error = new RpcError(code, `cannot load the P4 program: ${message}`);
      if (this.writer === writer) this.session.drop(error);
      return;
    }
    if (this.writer !== writer) return;
    this.current = 'primary';
    this.session.established();
    this.emit('primary', { pushed });
  }

  /** Makes the switch run our program, and says whether that took a push. */
  private async load(writer: Writer): Promise<boolean> {
    const { transport, pipeline } = this.options;
    const { deviceId } = this.session;
    if (!pipeline) return this.learnProgram().then(() => false);
    const running = await this.fetchPipeline(COOKIE_ONLY);
    if (running?.cookie?.cookie === cookieOf(pipeline)) return false;
    if (running) await this.clearReplication(writer);
    if (this.writer !== writer) return false;
    const request = pushRequest(pipeline, deviceId, toUint128(this.electionId));
    await transport.call('SetForwardingPipelineConfig', request, this.deadlineMs * SLOW_CALL);
    return true;
  }

  private async learnProgram(): Promise<void> {
    const running = await this.fetchPipeline(P4INFO_AND_COOKIE);
    this.program = running?.p4info && new P4Info(running.p4info);
  }

  private fetchPipeline(responseType: number): Promise<p4.ForwardingPipelineConfig | undefined> {
    const request = { deviceId: this.session.deviceId, responseType };
    return fetchPipeline(this.options.transport, request, this.deadlineMs);
  }

  /** Across a push BMv2 keeps groups but hides them, and packets would then multiply. */
  private async clearReplication(writer: Writer): Promise<void> {
    const read = Promise.all([this.readMulticastGroups(), this.readCloneSessions()]);
    const entities = await read.catch((error) => {
      // Some switches answer with an empty config when they have no program.
      if (toRpcError(error).code === Code.FAILED_PRECONDITION) return [];
      throw error;
    });
    await allSucceed(writer.write(updatesOf('delete', entities.flat())));
  }

  private endTerm(state: ClientState): void {
    const { writer } = this;
    this.current = state;
    this.writer = undefined;
    writer?.stop(this.refusal);
  }

  private unseated(backup: boolean): void {
    if (this.current === 'backup') return;
    // A renewed claim ends the term too, and those who were writing must hear of it.
    const announce = backup || this.isPrimary;
    this.endTerm(announce ? 'backup' : 'connecting');
    if (!announce) return;
    this.session.established();
    const emit = (): boolean => this.current === 'backup' && this.emit('backup');
    // A backup may read, and needs the names for that.
    if (this.program) emit();
    else this.learnProgram().then(emit, emit);
  }

  private lost({ code, message }: RpcError, news: boolean): void {
    this.endTerm('connecting');
    const where = this.options.transport.description;
    if (news) this.emit('disconnected', new RpcError(code, `${where}: ${message}`));
  }

  private receive({ packet, error }: p4.StreamMessageResponse): void {
    if (packet && this.isPrimary) this.emit('packet', decodePacket(this.program, packet));
    if (error) this.emit('streamError', new RpcError(error.canonicalCode, error.message));
  }
}

const updatesOf = (type: Update['type'], entities: readonly Entity[]): Update[] =>
  entities.map((entity) => ({ type, entity }));

async function allSucceed(writing: Promise<Outcome[]>): Promise<void> {
  const outcomes = await writing;
  const failures = outcomes.filter(({ code }) => code !== Code.OK);
  const [first] = failures;
  if (!first) return;
  const tally = `${failures.length} of ${outcomes.length} updates failed`;
  const cause = `${codeName(first.code)} ${first.message}`.trim();
  throw new RpcError(first.code, `${tally}, first at index ${outcomes.indexOf(first)}: ${cause}`);
}
