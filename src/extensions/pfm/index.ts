import { type Family, type FlowView, defineExtension, familyOf, inAny } from '../api';
import { Announcer } from './announcer';
import { Flooding } from './flooding';
import { LearntSources } from './learnt';
import { type FloodSettings, pfmInterfaceShape, pfmShape } from './settings';
import { PFM_VIEW, pfmReports } from './views';

const PFM_TYPE = 12;

/** RFC 8364: first-hop routers flood their sources, so that any-source groups need no RP. */
export const pfm = defineExtension({
  name: 'pfm',
  settings: pfmShape,
  interfaceSettings: pfmInterfaceShape,
  views: [PFM_VIEW],
  enabled: (config) => config.pfm !== false,
  claims: () => ({ messages: [PFM_TYPE] }),

  check({ pfm }, refuse): void {
    if (!pfm) return;
    if (pfm.holdtime !== undefined && pfm.holdtime <= pfm.period)
      refuse(['pfm', 'holdtime'], `must be longer than the period, ${pfm.period / 1000}s`);
    if (new Set(pfm.originator.map(familyOf)).size < pfm.originator.length)
      refuse(['pfm', 'originator'], 'expected at most one address of each family');
  },

  start(api) {
    // Kept, since PIM may ask once more between `pfm: false` and the extension's end.
    let current = api.config.pfm as FloodSettings;
    const settings = (): FloodSettings => current;
    const flooding = new Flooding(api);
    const learnt = new LearntSources(api, settings);
    const announcer = (family: Family): Announcer =>
      new Announcer(api, family, settings, flooding, learnt);
    const announcers = { 4: announcer(4), 6: announcer(6) };

    /** §4.2: as RFC 7761's CouldRegister(S,G). */
    const isOurs = (flow: FlowView): boolean =>
      flow.active &&
      flow.root?.connected === true &&
      flow.path?.interface.amDr === true &&
      inAny(current.groups, flow.group);

    return {
      ...pfmReports(api, settings, flooding, learnt, announcers),
      usesRp: (uses, group) => uses && !inAny(current.groups, group),
      interfaceUp: (link) => void flooding.enabledAt.set(link, api.clock.now()),
      interfaceDown: (link) => void flooding.enabledAt.delete(link),
      flowRemoved: (flow) => announcers[flow.family].setActive(flow, false),
      flowUpdated(flow): void {
        if (flow.source === undefined) learnt.sharedTreeUpdated(flow);
        else announcers[flow.family].setActive(flow, !flow.ssm && isOurs(flow));
      },
      neighborChanged({ interface: link }, change): void {
        if (change === 'up' || change === 'restart') announcers[link.family].greet(link);
      },
      message(message, from): void {
        if (message.type !== 'pfm') return;
        for (const { gsh } of flooding.receive(message, from))
          if (gsh) learnt.learn(gsh, message.originator, message.noForward);
      },
      configure(): void {
        current = api.config.pfm || current;
        api.refreshGroups();
        api.refresh();
        for (const each of Object.values(announcers)) each.wake();
      },
    };
  },
});
