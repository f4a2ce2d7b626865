import { isDeepStrictEqual } from 'node:util';
import type { Timer } from '../core/clock';
import { type Logger, errorMessage } from '../core/environment';
import {
  FLAG,
  MESSAGE,
  type NetlinkMessage,
  decodeNexthop,
  decodeRoute,
  dumpRequest,
  errnoOf,
} from '../system/linux/netlink-messages';
import { GROUP, type NetlinkSocket, openNetlink } from '../system/linux/netlink-socket';
import { type FeedRouter, type InterfaceNamer, Mirror } from './mirror';

/** Lets a burst of changes end before the table is read again. */
const SETTLE_MS = 20;
const RETRY_MS = 1000;

/** Follows a Linux routing table. Wherever a notice leaves doubt, it reads the table again. */
export class KernelFeed {
  readonly mirror: Mirror;
  private readonly notices: NetlinkSocket;
  private readonly dumps: NetlinkSocket;
  private readonly timer: Timer;
  private dumping: 'getNexthop' | 'getRoute' | undefined;
  /** Notices that came during a dump, which may or may not show their effect. */
  private deferred: NetlinkMessage[] = [];
  private doubted = false;

  constructor(
    private readonly router: FeedRouter,
    private readonly log: Logger,
    nameOf: InterfaceNamer,
  ) {
    this.mirror = new Mirror(router, 'linux', nameOf);
    const overrun = (): void => this.doubt();
    this.notices = openNetlink(Object.values(GROUP), { message: (m) => this.noticed(m), overrun });
    this.dumps = openNetlink([], { message: (m) => this.dumped(m), overrun });
    this.timer = router.clock.after(0, () => {
      this.doubted = false;
      this.mirror.restart({ hold: true });
      this.request('getNexthop');
    });
  }

  close(): void {
    this.timer.stop();
    this.notices.close();
    this.dumps.close();
  }

  private doubt(): void {
    this.doubted = true;
    this.deferred = [];
    if (!this.dumping) this.timer.lowerTo(SETTLE_MS);
  }

  private request(what: 'getNexthop' | 'getRoute'): void {
    this.dumping = what;
    try {
      this.dumps.send(dumpRequest(what));
    } catch (error) {
      this.failed(errorMessage(error));
    }
  }

  private failed(reason: string): void {
    this.log.warn(`cannot read the Linux routing table: ${reason}`);
    this.dumping = undefined;
    this.deferred = [];
    this.timer.start(RETRY_MS);
  }

  private dumped(message: NetlinkMessage): void {
    if (message.flags & FLAG.interrupted) this.doubt();
    if (message.type !== MESSAGE.done && message.type !== MESSAGE.error) return this.apply(message);
    // Kernels before 5.3 have no next-hop objects, and refuse to list them.
    if (this.dumping === 'getNexthop') return this.request('getRoute');
    if (errnoOf(message) !== 0) return this.failed(`error ${errnoOf(message)}`);
    this.dumping = undefined;
    for (const notice of this.deferred.splice(0)) this.noticed(notice);
    this.mirror.sweep();
    if (this.doubted) this.doubt();
  }

  private noticed(message: NetlinkMessage): void {
    if (!this.dumping) return this.apply(message);
    if (this.deferred.length >= this.router.config.limits.unicastRoutes) this.doubt();
    if (!this.doubted) this.deferred.push({ ...message, body: new Uint8Array(message.body) });
  }

  private apply(message: NetlinkMessage): void {
    switch (message.type) {
      case MESSAGE.newRoute:
      case MESSAGE.deleteRoute:
        return this.applyRoute(message);
      case MESSAGE.newNexthop:
      case MESSAGE.deleteNexthop:
        return this.applyNexthop(message);
      case MESSAGE.newLink:
      case MESSAGE.deleteLink:
      case MESSAGE.deleteAddress:
        // These take IPv4 routes with them, and Linux says nothing of that.
        return this.doubt();
    }
  }

  private applyNexthop(message: NetlinkMessage): void {
    const { id, target } = decodeNexthop(message);
    if (message.type === MESSAGE.newNexthop) return this.mirror.setNexthop(id, target);
    if (this.mirror.usesNexthop(id)) this.doubt();
    this.mirror.setNexthop(id, undefined);
  }

  private applyRoute(message: NetlinkMessage): void {
    const decoded = decodeRoute(message);
    if (decoded?.table !== this.router.config.routeFeeds.table) return;
    const { prefix, route } = decoded;
    const known = this.mirror.get(prefix);
    if (!route) return known.length > 0 ? this.doubt() : undefined;
    const rivals = known.filter(({ metric }) => metric === route.metric);
    const others = known.filter(({ metric }) => metric !== route.metric);
    if (this.dumping || rivals.length === 0) {
      if (message.type === MESSAGE.newRoute) this.mirror.set(prefix, [...known, route]);
    } else if (rivals.length > 1) {
      this.doubt();
    } else if (message.type === MESSAGE.deleteRoute) {
      if (isDeepStrictEqual(rivals, [route])) this.mirror.set(prefix, others);
      else this.doubt();
    } else if (message.flags & FLAG.replace) {
      this.mirror.set(prefix, [...others, route]);
    } else if (!isDeepStrictEqual(rivals, [route])) {
      this.doubt();
    }
  }
}
