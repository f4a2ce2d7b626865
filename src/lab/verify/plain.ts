import { valueAt } from '../../system/files/problem';
import { reconfigured, type LabPlan } from '../plan/plan';
import { planEvent } from '../plan/events';
import { asList } from '../plan/layers';
import type { RouterPlan } from '../plan/router';
import type { Event } from './check/world';
import { written } from './run';
import { CONFIGURE_MS } from './subject';

const TOP_PRIORITY = 0xffff_ffff;

/** The keys of the built-in extensions, which `RouterConfig` does not name. */
interface Protections {
  readonly mofrr: readonly unknown[];
  readonly interfaces: Readonly<
    Record<string, { readonly drlb?: unknown; readonly bfd?: unknown }>
  >;
}

const protectionsOf = ({ config }: RouterPlan): Protections => config as unknown as Protections;

export const linksWith = (router: RouterPlan, key: 'drlb' | 'bfd'): string[] =>
  Object.entries(protectionsOf(router).interfaces).flatMap(([link, own]) => (own[key] ? link : []));

export const onEach = (links: readonly string[], settings: object): object =>
  Object.fromEntries(links.map((link) => [link, settings]));

/** The settings that leave a router its static routes as they were written, but with no `bfd`. */
function unwatchedRoutes({ config, layers }: RouterPlan): Record<string, unknown> {
  const lists = { routes: config.routes, 'multicast-routes': config.multicastRoutes };
  const watched = Object.entries(lists).filter(([, routes]) => routes.some(({ bfd }) => bfd));
  return Object.fromEntries(
    watched.map(([key]) => {
      const given = layers.map(({ value }) => valueAt(value, [key])).find(Array.isArray);
      return [key, asList(given).map((route) => ({ ...(route as object), bfd: false }))];
    }),
  );
}

/** The routers, once the `configure` events among `events` have happened. */
export function configured(plan: LabPlan, events: readonly Event[]): Map<string, RouterPlan> {
  const routers = new Map(plan.routers);
  for (const event of events) {
    if (!('configure' in event) || event.at > CONFIGURE_MS) continue;
    const planned = planEvent(written(event), [], plan.topology);
    if (planned.kind !== 'configure') continue;
    routers.set(planned.configure, reconfigured(routers.get(planned.configure)!, planned, plan));
  }
  return routers;
}

/**
 * The ways to turn the protection of a run with these events off, each as `configure` events.
 * DRLB makes a flow depend on another router than the DR, so each of those gets a turn as the DR.
 */
export function withoutProtection(plan: LabPlan, events: readonly Event[]): Event[][] {
  const routers = [...configured(plan, events)];
  const restarted = new Set(events.map((event) => event['stop-controller']));
  const off = routers.flatMap(([name, router]): Event[] => {
    const links = [...linksWith(router, 'drlb'), ...linksWith(router, 'bfd')];
    const routes = unwatchedRoutes(router);
    const protections =
      links.length + protectionsOf(router).mofrr.length + Object.keys(routes).length;
    if (protections === 0 && !restarted.has(name)) return [];
    const interfaces = onEach(links, { drlb: null, bfd: null });
    const set = { mofrr: null, switch: { 'restart-hold': '0s' }, interfaces, ...routes };
    return [{ at: CONFIGURE_MS, configure: name, set }];
  });
  const asDr = routers.flatMap(([name, router]) => {
    const links = linksWith(router, 'drlb');
    const set = { interfaces: onEach(links, { 'dr-priority': TOP_PRIORITY }) };
    return links.length > 0 ? [[...off, { at: CONFIGURE_MS, configure: name, set }]] : [];
  });
  return off.length === 0 ? [] : [off, ...asDr];
}
