import type { Clock } from '../core/clock';
import { Code, toRpcError } from './status';
import {
  RpcError,
  type Service,
  type StreamEnd,
  type Transport,
  type UnaryMethod,
} from './transport';

export interface LocalOptions {
  /** Each way. Default 0. */
  readonly latencyMs?: number;
}

/** An open stream. `server` is set once the request to open it has arrived. */
interface Pipe {
  readonly client: StreamEnd;
  server?: StreamEnd;
  service?: Service;
}

const unavailable = (): RpcError => new RpcError(Code.UNAVAILABLE, 'the switch is not running');
const closed = (): RpcError => new RpcError(Code.CANCELLED, 'the transport is closed');

class LocalTransport implements Transport {
  readonly description = 'built-in switch';
  private readonly pipes = new Set<Pipe>();
  private closed = false;

  constructor(
    private readonly find: () => Service | undefined,
    private readonly clock: Clock,
    private readonly latencyMs: number,
  ) {}

  call(method: UnaryMethod, request: Uint8Array, deadlineMs: number): Promise<Uint8Array> {
    return this.exchange((service) => service.call(method, request), deadlineMs);
  }

  read(request: Uint8Array, deadlineMs: number): Promise<Uint8Array[]> {
    return this.exchange((service) => service.read(request), deadlineMs);
  }

  stream(client: StreamEnd): StreamEnd {
    const pipe: Pipe = { client };
    const toClient: StreamEnd = {
      send: (message) => {
        if (this.pipes.has(pipe)) this.later(() => this.closed || client.send(message));
      },
      close: (error) => this.end(pipe, error),
    };
    this.pipes.add(pipe);
    this.toServer(pipe, () => {
      pipe.service = this.closed ? undefined : this.service();
      if (!pipe.service) throw unavailable();
      pipe.server = pipe.service.stream(toClient);
    });
    return {
      send: (message) => this.toServer(pipe, () => pipe.server!.send(message)),
      close: (error) => this.hangUp(pipe, error),
    };
  }

  /** What was already sent still arrives, as it would from a process that died. */
  close(): void {
    for (const pipe of this.pipes) this.hangUp(pipe, closed());
    this.closed = true;
  }

  private later(deliver: () => void): void {
    this.clock.after(this.latencyMs, deliver);
  }

  /** The switch as it is now. Streams to an earlier one break, like a connection that is reset. */
  private service(): Service | undefined {
    const service = this.find();
    for (const pipe of this.pipes) {
      if (pipe.service && pipe.service !== service) this.end(pipe, unavailable());
    }
    return service;
  }

  private toServer(pipe: Pipe, deliver: () => void): void {
    this.later(() => {
      this.service();
      if (!this.pipes.has(pipe)) return;
      try {
        deliver();
      } catch (error) {
        this.end(pipe, toRpcError(error));
        pipe.server?.close(toRpcError(error));
      }
    });
  }

  private hangUp(pipe: Pipe, error?: RpcError): void {
    this.later(() => this.pipes.delete(pipe) && pipe.server?.close(error));
  }

  private end(pipe: Pipe, error?: RpcError): void {
    if (this.pipes.delete(pipe)) this.later(() => this.closed || pipe.client.close(error));
  }

  private exchange<T>(ask: (service: Service) => T, deadlineMs: number): Promise<T> {
    if (this.closed) return Promise.reject(closed());
    return new Promise((resolve, reject) => {
      if (2 * this.latencyMs > deadlineMs) {
        const late = new RpcError(Code.DEADLINE_EXCEEDED, `no answer within ${deadlineMs} ms`);
        this.clock.after(deadlineMs, () => reject(late));
      }
      this.later(() => {
        try {
          const service = this.service();
          if (!service) throw unavailable();
          const answer = ask(service);
          this.later(() => resolve(answer));
        } catch (error) {
          this.later(() => reject(toRpcError(error)));
        }
      });
    });
  }
}

/**
 * Reaches a switch in this process. Messages are encoded, stay in order, and travel on the timers
 * of `clock`, which must outlive the client. While `service` gives none, the switch is UNAVAILABLE.
 */
export function localTransport(
  service: Service | (() => Service | undefined),
  clock: Clock,
  { latencyMs = 0 }: LocalOptions = {},
): Transport {
  const find = typeof service === 'function' ? service : (): Service => service;
  return new LocalTransport(find, clock, latencyMs);
}
