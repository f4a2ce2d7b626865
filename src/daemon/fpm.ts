import { once } from 'node:events';
import { type AddressInfo, type Server, type Socket, createServer } from 'node:net';
import { type Endpoint, formatEndpoint, isLoopback } from '../config/process';
import type { Timer } from '../core/clock';
import { type Logger, errorMessage } from '../core/environment';
import { OperationError } from '../core/errors';
import {
  HEADER_SIZE,
  MESSAGE,
  NetlinkError,
  type NetlinkMessage,
  decodeNexthop,
  decodeRoute,
  splitMessages,
} from '../system/linux/netlink-messages';
import { type FeedRouter, type InterfaceNamer, Mirror } from './mirror';

const FRAME_HEADER_SIZE = 4;
const VERSION = 1;
const NETLINK = 1;
/** Connections that have not yet sent a good frame. */
const MAX_STRANGERS = 8;

/** Takes routes from FRR's zebra, which connects as the client of its Forwarding Plane Manager. */
export class FpmFeed {
  readonly mirror: Mirror;
  private readonly server: Server = createServer((socket) => this.accept(socket));
  private readonly strangers = new Set<Socket>();
  private zebra: Socket | undefined;
  /** Zebra does not mark the end of the table that it sends on connecting. */
  private readonly staleTimer: Timer;

  constructor(
    private readonly router: FeedRouter,
    private readonly log: Logger,
    nameOf: InterfaceNamer,
  ) {
    this.mirror = new Mirror(router, 'fpm', nameOf);
    this.staleTimer = router.clock.timer(() => this.mirror.sweep());
  }

  /** Returns where it listens, which differs from `endpoint` if that has port 0. */
  async listen(endpoint: Endpoint): Promise<Endpoint> {
    try {
      await once(this.server.listen(endpoint), 'listening');
    } catch (error) {
      const where = formatEndpoint(endpoint);
      throw new OperationError(
        `route-feeds.fpm: cannot listen on ${where}: ${errorMessage(error)}`,
      );
    }
    this.server.on('error', (error) => this.log.warn(`FPM: ${error.message}`));
    const bound = { host: endpoint.host, port: (this.server.address() as AddressInfo).port };
    this.log.info(`listening for zebra on ${formatEndpoint(bound)}`);
    if (!isLoopback(bound))
      this.log.warn('FPM has no authentication: whoever connects sets routes');
    return bound;
  }

  close(): void {
    const sockets = [...this.strangers, this.zebra];
    this.zebra = undefined;
    for (const socket of sockets) socket?.destroy();
    this.staleTimer.stop();
    this.server.close();
  }

  private accept(socket: Socket): void {
    const [oldest] = this.strangers;
    if (oldest && this.strangers.size >= MAX_STRANGERS) {
      this.router.drops.add('fpm', 'limit');
      this.strangers.delete(oldest.destroy());
    }
    this.strangers.add(socket);
    let rest: Buffer = Buffer.alloc(0);
    socket.on('data', (chunk: Buffer) => {
      try {
        rest = this.readFrames(socket, rest.length > 0 ? Buffer.concat([rest, chunk]) : chunk);
        // One chunk for each turn of the event loop, so that a full table delays no timer.
        socket.pause();
        setImmediate(() => socket.resume());
      } catch (error) {
        this.router.drops.add('fpm', 'malformed');
        this.log.warn(`closed an FPM connection: ${errorMessage(error)}`);
        socket.destroy();
      }
    });
    socket.on('error', (error) => this.log.debug(`FPM: ${error.message}`));
    socket.on('close', () => {
      this.strangers.delete(socket);
      if (socket !== this.zebra) return;
      this.zebra = undefined;
      this.staleTimer.stop();
      this.log.warn('zebra has gone; its routes are kept until it is back');
    });
  }

  /** Returns the start of the next frame. */
  private readFrames(socket: Socket, bytes: Buffer): Buffer {
    while (bytes.length >= FRAME_HEADER_SIZE) {
      const length = bytes.readUInt16BE(2);
      if (bytes[0] !== VERSION || bytes[1] !== NETLINK) {
        throw new NetlinkError(`expected version 1 and type 1, not ${bytes[0]} and ${bytes[1]}`);
      }
      if (length < FRAME_HEADER_SIZE + HEADER_SIZE)
        throw new NetlinkError(`a frame of ${length} bytes`);
      if (length > bytes.length) break;
      // All of a frame is decoded first, so that a bad one changes nothing.
      const messages = splitMessages(bytes.subarray(FRAME_HEADER_SIZE, length));
      const changes = messages.flatMap((message) => this.decode(message) ?? []);
      if (changes.length > 0 && socket !== this.zebra) this.adopt(socket);
      for (const change of changes) change();
      bytes = bytes.subarray(length);
    }
    return bytes;
  }

  private decode(message: NetlinkMessage): (() => void) | undefined {
    const { type } = message;
    if (type === MESSAGE.newNexthop || type === MESSAGE.deleteNexthop) {
      const { id, target } = decodeNexthop(message);
      return () => this.mirror.setNexthop(id, type === MESSAGE.newNexthop ? target : undefined);
    }
    if (type !== MESSAGE.newRoute && type !== MESSAGE.deleteRoute) return undefined;
    const decoded = decodeRoute(message);
    if (decoded?.table !== this.router.config.routeFeeds.table) return undefined;
    const { prefix, route } = decoded;
    return () => this.mirror.set(prefix, route && type === MESSAGE.newRoute ? [route] : []);
  }

  private adopt(socket: Socket): void {
    this.zebra?.destroy();
    this.zebra = socket;
    this.strangers.delete(socket);
    this.mirror.restart({ hold: false });
    this.staleTimer.start(this.router.config.routeFeeds.staleTime);
    this.log.info('zebra is connected');
  }
}
