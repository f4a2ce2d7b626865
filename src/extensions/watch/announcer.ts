import type { Flow } from '../api';
import type { Alarm } from './health';
import type { Api } from './settings';

/** When more flows than this change alike, one event tells of them all. */
const MOST_APART = 5;

interface Change {
  readonly flow: Flow;
  readonly detail: string | undefined;
}

export const nameOf = ({ source = '*', group }: Flow): string => `(${source},${group})`;

/** Gathers the alarms that are raised and cleared, and publishes them as events. */
export class Announcer {
  private readonly changes = new Map<string, { alarm: Alarm; raised: boolean; all: Change[] }>();

  constructor(private readonly api: Api) {}

  add(flow: Flow, alarm: Alarm, raised: boolean, detail?: string): void {
    const key = `${alarm} ${raised}`;
    if (!this.changes.has(key)) this.changes.set(key, { alarm, raised, all: [] });
    this.changes.get(key)!.all.push({ flow, detail });
  }

  flush(): void {
    const { api } = this;
    for (const { alarm, raised, all } of this.changes.values()) {
      const type = `flow-${alarm}-${raised ? 'alarm' : 'cleared'}`;
      const state = raised ? alarm : `no longer ${alarm}`;
      const told = ({ flow, detail }: Change): string =>
        `${nameOf(flow)} is ${state}${detail ? `: ${detail}` : ''}`;
      if (all.length > MOST_APART) {
        api.emit({ type, message: `${all.length} flows are ${state}. ${told(all[0]!)}` });
        continue;
      }
      for (const change of all) {
        const { source, group } = change.flow;
        api.emit({ type, message: told(change), source, group });
      }
    }
    this.changes.clear();
  }
}
