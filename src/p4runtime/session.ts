import type { Clock, Timer } from '../core/clock';
import { Backoff, type RetryOptions } from './backoff';
import { Election, toUint128 } from './election';
import * as p4 from './generated/p4runtime';
import { Keepalive } from './keepalive';
import { EMPTY, type Init } from './protobuf';
import { Code, toRpcError } from './status';
import { RpcError, type StreamEnd, type Transport } from './transport';

export interface SessionOptions extends RetryOptions {
  readonly transport: Transport;
  /** Default 1. */
  readonly deviceId?: number | bigint;
  /** Become primary only when there is none. Otherwise the client takes over when it connects. */
  readonly standby?: boolean;
  /** Join with this id, and let the highest win. By default ids are chosen afresh. */
  readonly electionId?: number | bigint;
  /** How often to ask whether the switch lives, and how long it has to answer. Default 5000. */
  readonly keepaliveMs?: number;
}

export interface SessionListener {
  /** The switch accepted us as primary. */
  elected(): void;
  /** Our claim is being renewed, or another controller is primary. */
  unseated(backup: boolean): void;
  /** `news` is false when the last attempt failed in the same way. */
  lost(error: RpcError, news: boolean): void;
  message(message: p4.StreamMessageResponse): void;
}

/** Keeps a StreamChannel open and arbitrated. */
export class Session {
  readonly deviceId: bigint;
  private election: Election;
  private readonly backoff: Backoff;
  private readonly keepaliveMs: number;
  private readonly retry: Timer;
  private readonly keepalive: Keepalive;
  private readonly unanswered: Timer;
  private stream: StreamEnd | undefined;
  private elected = false;

  constructor(
    private readonly options: SessionOptions,
    clock: Clock,
    private readonly listener: SessionListener,
  ) {
    const { deviceId = 1, standby = false, electionId, keepaliveMs = 5000 } = options;
    this.deviceId = BigInt(deviceId);
    this.keepaliveMs = keepaliveMs;
    this.election = new Election(
      standby,
      electionId === undefined ? undefined : BigInt(electionId),
    );
    this.backoff = new Backoff(options);
    this.retry = clock.timer(() => this.open());
    this.keepalive = new Keepalive(
      clock,
      keepaliveMs,
      () => options.transport.call('Capabilities', EMPTY, keepaliveMs),
      (error) => this.drop(error),
    );
    this.unanswered = clock.timer(() =>
      this.drop(new RpcError(Code.DEADLINE_EXCEEDED, `no answer within ${keepaliveMs} ms`)),
    );
  }

  get electionId(): bigint {
    return this.election.id;
  }

  open(): void {
    const stream: StreamEnd = this.options.transport.stream({
      send: (bytes) => {
        if (this.stream === stream) this.receive(bytes);
      },
      close: (error = new RpcError(Code.UNAVAILABLE, 'the switch ended the stream')) => {
        if (this.stream === stream) this.ended(error);
      },
    });
    this.stream = stream;
    this.election.join();
    this.arbitrate();
    this.keepalive.start();
  }

  send(message: Init<p4.StreamMessageRequest>, urgent = false): void {
    this.stream?.send(p4.StreamMessageRequest.encode(message), urgent);
  }

  takeOver(): void {
    if (!this.stream || this.elected) return;
    this.election.claim();
    this.arbitrate();
  }

  /** From the next stream on, behaves as a standby. An id that the user fixed stays as it is. */
  standAside(): void {
    if (this.options.electionId === undefined) this.election = new Election(true);
  }

  /** The session is of use, so the next loss is retried at once and reported. */
  established(): void {
    this.backoff.succeeded();
  }

  get backlog(): number {
    return this.stream?.backlog?.() ?? 0;
  }

  /** Gives up on this stream, and opens another after a while. */
  drop(error: RpcError): void {
    if (!this.stream) return;
    this.close(error);
    this.retry.start(this.backoff.next());
    this.listener.lost(error, this.backoff.isNews(error.code));
  }

  close(error?: RpcError): void {
    const { stream } = this;
    this.stream = undefined;
    this.elected = false;
    for (const timer of [this.retry, this.keepalive, this.unanswered]) timer.stop();
    stream?.close(error);
  }

  private ended(error: RpcError): void {
    const collided = error.code === Code.INVALID_ARGUMENT && this.election.collided();
    if (!collided || this.elected) return this.drop(error);
    this.close(error);
    this.retry.start(0);
    this.listener.lost(error, false);
  }

  private arbitrate(): void {
    this.unanswered.start(this.keepaliveMs);
    this.send({ arbitration: { deviceId: this.deviceId, electionId: toUint128(this.electionId) } });
  }

  private receive(bytes: Uint8Array): void {
    let message;
    try {
      message = p4.StreamMessageResponse.decode(bytes);
    } catch (error) {
      return this.drop(toRpcError(error));
    }
    if (!message.arbitration) return this.listener.message(message);
    const verdict = this.election.hear(message.arbitration);
    if (verdict === 'wait') return;
    this.unanswered.stop();
    const wasElected = this.elected;
    this.elected = verdict === 'primary';
    if (verdict === 'claim') this.arbitrate();
    if (!this.elected) this.listener.unseated(verdict === 'backup');
    else if (!wasElected) this.listener.elected();
  }
}
