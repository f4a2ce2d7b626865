import { EventEmitter } from 'node:events';
import type { Clock, Timer } from '../../core/clock';
import { SystemClock } from '../../system/system-clock';
import { Backoff, type RetryOptions } from '../backoff';
import * as gnmi from '../generated/gnmi';
import { Channel, type GrpcOptions } from '../grpc/channel';
import { Keepalive } from '../keepalive';
import { Code, toRpcError } from '../status';
import { RpcError, type StreamEnd } from '../transport';
import { leavesOf, statePath } from './paths';

export interface LinkWatcherOptions extends GrpcOptions, RetryOptions {
  readonly address: string;
  /** The switch's own names for the ports to watch. */
  readonly interfaces: readonly string[];
  readonly clock?: Clock;
  /** How often to ask whether the switch lives, and how long any request may take. Default 5000. */
  readonly keepaliveMs?: number;
}

export interface LinkWatcherEvents {
  /** The first state of a port, and each change. Only UP is up. */
  link: [name: string, up: boolean];
  /** Every port's present state has been reported. */
  connected: [];
  /** The last states stand while the watcher tries again. A repeated failure is not reported. */
  disconnected: [RpcError];
}

const OPER_STATUS = 'oper-status';
const encoding = gnmi.Encoding.PROTO;

/** Follows the link state of a switch's ports over gNMI. */
export class LinkWatcher extends EventEmitter<LinkWatcherEvents> {
  private readonly channel: Channel;
  private readonly backoff: Backoff;
  private readonly keepaliveMs: number;
  private readonly retry: Timer;
  private readonly keepalive: Keepalive;
  private readonly states = new Map<string, boolean>();
  private stream: StreamEnd | undefined;

  constructor(private readonly options: LinkWatcherOptions) {
    super();
    const { clock = new SystemClock(), keepaliveMs = 5000 } = options;
    this.channel = new Channel(options.address, options);
    this.backoff = new Backoff(options);
    this.keepaliveMs = keepaliveMs;
    this.retry = clock.timer(() => this.start());
    this.keepalive = new Keepalive(
      clock,
      keepaliveMs,
      () => this.get(options.interfaces[0]!, OPER_STATUS),
      (error) => this.drop(error),
    );
  }

  /** Subscribes, and keeps doing so until `close`. */
  start(): this {
    if (this.stream || !this.options.interfaces.length) return this;
    this.stream = this.channel.stream('/gnmi.gNMI/Subscribe', {
      send: (bytes) => this.receive(bytes),
      close: (error) =>
        this.drop(error ?? new RpcError(Code.UNAVAILABLE, 'the subscription ended')),
    });
    const subscription = this.options.interfaces.map((name) => ({
      path: statePath(name, OPER_STATUS),
      mode: gnmi.SubscriptionMode.ON_CHANGE,
    }));
    this.stream.send(gnmi.SubscribeRequest.encode({ subscribe: { subscription, encoding } }));
    this.keepalive.start();
    return this;
  }

  close(): void {
    this.stream?.close(new RpcError(Code.CANCELLED, 'closed'));
    this.stream = undefined;
    this.retry.stop();
    this.keepalive.stop();
    this.channel.disconnect();
  }

  /** On Stratum, this is the port's number in P4Runtime. */
  async ifindex(name: string): Promise<number> {
    const value = await this.get(name, 'ifindex');
    const index = value?.uintVal ?? value?.intVal;
    if (index !== undefined) return Number(index);
    throw new RpcError(Code.NOT_FOUND, `${this.options.address} gave no ifindex for ${name}`);
  }

  private async get(name: string, leaf: string): Promise<gnmi.TypedValue | undefined> {
    const request = gnmi.GetRequest.encode({ path: [statePath(name, leaf)], encoding });
    const response = await this.channel.call('/gnmi.gNMI/Get', request, this.keepaliveMs);
    const leaves = gnmi.GetResponse.decode(response).notification.flatMap((notification) => [
      ...leavesOf(notification, leaf),
    ]);
    return leaves.find(([found]) => found === name)?.[1];
  }

  private receive(bytes: Uint8Array): void {
    let response;
    try {
      response = gnmi.SubscribeResponse.decode(bytes);
    } catch (error) {
      return this.drop(toRpcError(error));
    }
    const { update, syncResponse, error } = response;
    if (error) return this.drop(new RpcError(error.code, error.message));
    for (const [name, value] of update ? leavesOf(update, OPER_STATUS) : []) {
      const up = value?.stringVal === 'UP';
      if (this.states.get(name) === up || !this.options.interfaces.includes(name)) continue;
      this.states.set(name, up);
      this.emit('link', name, up);
    }
    if (!syncResponse) return;
    this.backoff.succeeded();
    this.emit('connected');
  }

  private drop({ code, message }: RpcError): void {
    this.close();
    this.retry.start(this.backoff.next());
    if (!this.backoff.isNews(code)) return;
    this.emit('disconnected', new RpcError(code, `${this.options.address}: ${message}`));
  }
}
