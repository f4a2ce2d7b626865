import { randomUUID } from 'node:crypto';
import { z } from 'zod';
import { HttpError, type Route, route } from '../../api/route';
import type { Lab } from '..';
import type { LabEvent } from '../plan/events';
import type { LiveHistory } from '../../web/browser/model';
import { HTML, pageRoute } from '../../web/page';
import type { Recorder } from './recorder';

const SEND_MS = 30_000;

const nothing = z.strictObject({});
const json = z.object({});

/** Runs the file's senders again, once they have all ended. */
class Encore {
  private readonly senders = new Map<string, LabEvent<'send'>>();
  private busyUntil = 0;

  constructor(private readonly lab: Lab) {
    for (const event of lab.plan.events) {
      if (event.kind !== 'send') continue;
      this.senders.set(`${event.host} ${event.send}`, event);
      this.busyUntil = Math.max(this.busyUntil, event.at + event.for);
    }
  }

  get possible(): boolean {
    return this.senders.size > 0 && this.lab.now >= this.busyUntil;
  }

  start(): void {
    if (!this.possible) throw new HttpError(409, 'the lab has no sender, or one has yet to end');
    this.busyUntil = this.lab.now + SEND_MS;
    for (const { send, host, pps, size, count, ttl, rtp, dontFragment } of this.senders.values()) {
      const how = { size, ttl, rtp: rtp !== false, 'dont-fragment': dontFragment };
      this.lab.apply({ send, host, pps, count, for: `${SEND_MS}ms`, ...how });
    }
  }
}

export function labRoutes(lab: Lab, recorder: Recorder): Route[] {
  const run = randomUUID();
  const encore = new Encore(lab);
  const change = (verb: 'cut' | 'restore'): Route =>
    route({
      method: 'POST',
      path: `/web/${verb}`,
      summary: `Applies a ${verb} event now.`,
      input: z.strictObject({ link: z.string() }),
      output: json,
      handle({ link }) {
        lab.apply(verb === 'cut' ? { cut: link } : { restore: link });
        return {};
      },
    });
  return [
    pageRoute('lab'),
    change('cut'),
    change('restore'),
    route({
      method: 'POST',
      path: '/web/send',
      summary: "Runs the file's senders again.",
      input: nothing,
      output: json,
      handle() {
        encore.start();
        return {};
      },
    }),
    route({
      method: 'GET',
      path: '/web/scene',
      summary: 'Gives the drawing of the network.',
      input: nothing,
      output: json,
      handle: () => recorder.scene,
    }),
    route({
      method: 'GET',
      path: '/web/history',
      summary: 'Gives what was recorded after a cursor.',
      input: z.strictObject({ after: z.coerce.number() }),
      output: json,
      handle: ({ after }): LiveHistory => ({
        ...recorder.history(after),
        run,
        canSend: encore.possible,
      }),
    }),
    route({
      method: 'GET',
      path: '/web/saved',
      summary: 'Gives the run so far as one HTML file.',
      input: nothing,
      output: HTML,
      handle(_, { response }) {
        response.setHeader('content-disposition', 'attachment; filename="p4pim-lab.html"');
        return recorder.toHtml();
      },
    }),
  ];
}
