import type { Router } from '../../router/router';
import { type View, columns } from '../view';

export const traffic: View = {
  name: 'traffic',
  description: 'Control messages received and sent',
  columns: columns({
    interface: 'Interface',
    protocol: 'Protocol',
    type: 'Message',
    received: 'Received',
    sent: 'Sent',
  }),
  rows(router) {
    const rows = new Map<string, Record<string, string | number>>();
    for (const direction of ['received', 'sent'] as const) {
      for (const { count, ...labels } of router[direction].list()) {
        const key = Object.values(labels).join(' ');
        rows.set(key, { ...labels, received: 0, sent: 0, ...rows.get(key), [direction]: count });
      }
    }
    return rows.values();
  },
};

/** Empty while the switch cannot be read. */
export const switchDrops = async ({ pipeline }: Router): Promise<Record<string, number>> =>
  pipeline.state === 'primary' ? pipeline.readDrops().catch(() => ({})) : {};

export const drops: View = {
  name: 'drops',
  description: 'What the controller and the switch have dropped or refused, by reason',
  columns: columns({ protocol: 'Where', reason: 'Reason', count: 'Count' }),
  async *rows(router) {
    yield* router.drops.list();
    for (const [reason, count] of Object.entries(await switchDrops(router))) {
      if (count > 0) yield { protocol: 'switch', reason, count };
    }
  },
};

export const extensions: View = {
  name: 'extensions',
  description: 'Each extension, and whether it runs',
  columns: columns({ name: 'Extension', state: 'State', error: 'Error' }),
  rows: (router) => router.extensions.status().map((status) => ({ error: null, ...status })),
};
