import { z } from 'zod';
import { type Route, route } from '../api/route';
import { groupAddress } from '../config/values';
import type { Router } from '../router/router';
import { type Table, show } from '../show/show';
import type {
  Excerpt,
  Happening,
  RouterFlow,
  RouterNeighbor,
  RouterSummary,
} from './browser/model';
import { pageRoute } from './page';
import { Track } from './track';

/** An open page asks every second, so its cost must not grow with the router's state. */
const MAX_ROWS = 200;

async function excerpt<Row>(table: Table): Promise<Excerpt<Row>> {
  const rows: Row[] = [];
  for await (const row of table.rows) {
    if (rows.length === MAX_ROWS) return { rows, more: true };
    rows.push(row as Row);
  }
  return { rows, more: false };
}

/** A running router's web view. From now on, its latest events are kept for the page. */
export function routerPageRoutes(router: Router): Route[] {
  const events = new Track<Happening>(MAX_ROWS);
  router.onEvent(({ type, message }) => events.add({ t: router.clock.wallTime(), type, message }));
  return [
    pageRoute('router'),
    route({
      method: 'GET',
      path: '/web/summary',
      summary: 'Gives what the web view shows.',
      input: z.strictObject({ group: groupAddress.optional() }),
      output: z.object({}),
      handle: async (only): Promise<RouterSummary> => ({
        name: router.config.name,
        role: router.role,
        channels: router.pim.tib.size,
        neighbors: await excerpt<RouterNeighbor>(show(router, 'neighbors')),
        flows: await excerpt<RouterFlow>(show(router, 'mroute', only)),
        nowMs: router.clock.now(),
        events: events.after(0),
      }),
    }),
  ];
}
