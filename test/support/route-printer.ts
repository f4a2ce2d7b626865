/** A program that opens a router file's devices and feeds, and prints the feeds' routes as they change. */
import { formatPrefix } from '../../src/core/prefix';
import { OWN_FEEDS } from '../../src/protocols/rib/routes';
import { Daemon } from '../../src/daemon/daemon';
import { loadRouterFile } from '../../src/daemon/load';
import { createLogger } from '../../src/system/logger';

const daemon = new Daemon(loadRouterFile(process.argv[2]!), createLogger());
const { routes, links } = daemon.router.rib;

function print() {
  const lines = [...routes.all()]
    .filter(({ feed }) => !OWN_FEEDS.includes(feed))
    .map(({ prefix, nextHops, preference, metric }) => {
      const hops = nextHops.map(
        (hop) => `${hop.gateway ?? ''}%${links.byId(hop.interfaceId)!.name}`,
      );
      return `${formatPrefix(prefix)} ${preference}/${metric} ${hops.join(' ') || 'discard'}`;
    });
  console.log(JSON.stringify(lines.length > 100 ? { count: lines.length } : lines.sort()));
}

const printing = daemon.router.clock.timer(print);
routes.onUnicastChange(() => printing.lowerTo(20));
void daemon.open().then(print);
