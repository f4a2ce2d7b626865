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
import type { P4Info } from './p4info';
import { decodePacket, encodePacket } from './packet';
import { cookieOf, type PipelineConfig, type RunningProgram } from './pipeline-config';
import { loadFailure, ProgramLoader, ProgramRefused } from './program-loader';
import { type Cells, Reader, readRequest, type TableQuery } from './reader';
import { Session, type SessionOptions } from './session';
import { Code, codeName, type Outcome, toRpcError } from './status';
import { RpcError } from './transport';
import { WriteRequests } from './write-request';
import { checkWriterOptions, Writer, type WriterOptions } from './writer';

export interface ClientOptions extends SessionOptions, WriterOptions {
  /** Pushed on becoming primary, unless the switch runs it already. Without it, the switch's own is used. */
  readonly pipeline?: PipelineConfig;
  /**
   * Asked before `pipeline` replaces another program. Returning a P4Info keeps that program, and
   * uses it. Throwing leaves the switch alone, and the client then retries as a standby.
   */
  readonly adopt?: (running: RunningProgram) => P4Info | undefined;
  /** Default: the wall clock. */
  readonly clock?: Clock;
  /** For each request. Default 10000; reads and pipeline pushes get six times as long. */
  readonly deadlineMs?: number;
}

export type ClientState = 'idle' | 'connecting' | 'backup' | 'loading' | 'primary' | 'closed';

export interface ClientEvents {
  /** Writes may begin. `pushed` says that the program was loaded just now, so the switch is empty. */
  primary: [{ readonly pushed: boolean }];
  /** `loadPipeline` has ended the term, and queued writes have been dropped. */
  loading: [];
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

/** A call of `loadPipeline` that has yet to end. */
interface Order {
  readonly pipeline: PipelineConfig;
  resolve(pushed: boolean): void;
  reject(error: Error): void;
}

/** A controller's session with one P4Runtime device. */
export class P4RuntimeClient extends EventEmitter<ClientEvents> {
  private readonly session: Session;
  private readonly reader: Reader;
  private readonly deadlineMs: number;
  private current: ClientState = 'idle';
  private program: P4Info | undefined;
  private pipeline: PipelineConfig | undefined;
  private order: Order | undefined;
  /** Exists from election until the term ends, and so identifies the term. */
  private writer: Writer | undefined;

  constructor(private readonly options: ClientOptions) {
    super();
    checkWriterOptions(options);
    const { transport, clock = new SystemClock(), deadlineMs = 10_000 } = options;
    this.deadlineMs = deadlineMs;
    this.pipeline = options.pipeline;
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
      (query) => transport.read(readRequest(deviceId, query), deadlineMs * SLOW_CALL),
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

  /**
   * Makes the switch run `pipeline`, without asking `adopt`, and resolves with whether that took a
   * push. A client that is connecting does so on its next attempt. After a failure the former
   * `pipeline` is still the client's.
   */
  loadPipeline(pipeline: PipelineConfig): Promise<boolean> {
    return new Promise((resolve, reject) => {
      if (this.order || this.current === 'loading')
        throw new RpcError(Code.ABORTED, 'a P4 program is being loaded');
      if (!this.isPrimary && this.current !== 'connecting')
        throw new RpcError(this.refusal.code, this.refusal.message);
      if (this.runs(pipeline)) return resolve(false);
      this.order = { pipeline, resolve, reject };
      if (!this.isPrimary) return;
      this.endTerm('loading');
      this.emit('loading');
      void this.beginTerm();
    });
  }

  /** Ends the session and closes the transport. The switch keeps its entries. */
  close(): void {
    if (this.current === 'closed') return;
    this.endTerm('closed');
    this.failOrder(new RpcError(Code.CANCELLED, 'the client is closed'));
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

  private runs(wanted: PipelineConfig): boolean {
    const { pipeline, program, isPrimary } = this;
    if (!isPrimary || !pipeline || program !== pipeline.p4info) return false;
    return cookieOf(pipeline) === cookieOf(wanted);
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
    let loaded;
    try {
      loaded = await this.loader(writer).load(this.order?.pipeline ?? this.pipeline);
    } catch (cause) {
      if (this.writer !== writer) return;
      // Or it would keep deposing a controller that can use the switch.
      if (cause instanceof ProgramRefused) this.session.standAside();
      return this.session.drop(loadFailure(cause));
    }
    if (this.writer !== writer) return;
    const { order } = this;
    this.order = undefined;
    this.pipeline = order?.pipeline ?? this.pipeline;
    this.program = loaded.p4info;
    this.current = 'primary';
    this.session.established();
    order?.resolve(loaded.pushed);
    this.emit('primary', { pushed: loaded.pushed });
  }

  /** Without a writer it can only read. */
  private loader(writer?: Writer): ProgramLoader {
    return new ProgramLoader({
      transport: this.options.transport,
      deviceId: this.session.deviceId,
      electionId: toUint128(this.electionId),
      deadlineMs: this.deadlineMs,
      pushDeadlineMs: this.deadlineMs * SLOW_CALL,
      adopt: this.order ? undefined : this.options.adopt,
      clear: () => this.clearReplication(writer!),
      isCurrent: () => this.writer === writer,
    });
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

  private failOrder(error: RpcError): void {
    this.order?.reject(error);
    this.order = undefined;
  }

  private unseated(backup: boolean): void {
    if (this.current === 'backup') return;
    // A renewed claim ends the term too, and those who were writing must hear of it.
    const announce = backup || this.isPrimary;
    this.endTerm(announce ? 'backup' : 'connecting');
    if (!announce) return;
    this.failOrder(new RpcError(NOT_PRIMARY.code, NOT_PRIMARY.message));
    this.session.established();
    const emit = (): boolean => this.current === 'backup' && this.emit('backup');
    // A backup may read, and needs the names for that.
    if (this.program) return void emit();
    const learnt = (p4info: P4Info | undefined): void => void (this.program ??= p4info);
    this.loader().readP4Info().then(learnt).then(emit, emit);
  }

  private lost(cause: RpcError, news: boolean): void {
    this.endTerm('connecting');
    const error = new RpcError(
      cause.code,
      `${this.options.transport.description}: ${cause.message}`,
    );
    error.cause = cause;
    this.failOrder(error);
    if (news) this.emit('disconnected', error);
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
