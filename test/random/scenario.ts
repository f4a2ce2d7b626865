// What the generator hands to the runner and the checker. Times are in seconds.

export type Family = 4 | 6;
export type Settings = Record<string, any>;

export interface Link {
  members: string[];
  cost: number;
  delayMs: number;
}

export interface Group {
  address: string;
  family: Family;
  mode: 'ssm' | 'sparse' | 'bidir' | 'flooded';
  /** The routers that are, or may be elected, its RP. */
  rps: string[];
  /** The candidate BSRs, if the RP is learnt from one. */
  bsrs?: string[];
  senders: string[];
}

/** A lab event, with `at` in seconds. */
export type Event = { at: number } & Settings;

/** Events happen from `from` to `calm`. The packets sent from `settled` to `to` are judged. */
export interface Round {
  from: number;
  calm: number;
  settled: number;
  to: number;
}

export interface Scenario {
  seed: number;
  features: string[];
  families: Family[];
  routers: Record<string, Settings>;
  hosts: Record<string, Settings>;
  links: Record<string, Link>;
  groups: Group[];
  events: Event[];
  /** In the last one, every host leaves. The senders stop at its end. */
  rounds: Round[];
  /** When all state must be gone. */
  end: number;
  /** The share of control messages that is lost while events happen. */
  controlLoss: number;
}

export const linksOf = ({ links }: Scenario, member: string) =>
  Object.keys(links).filter((name) => links[name].members.includes(member));

export const routersOn = ({ links, routers }: Scenario, link: string) =>
  links[link].members.filter((member) => member in routers);

export function labFile(scenario: Scenario) {
  const { seed, features, families, routers, hosts, end } = scenario;
  const links = Object.entries(scenario.links).map(([name, { members, cost, delayMs }], i) => {
    const subnet = families.map((f) =>
      f === 4 ? `198.18.${i + 1}.0/24` : `2001:db8:${i + 1}::/64`,
    );
    return [name, { members, subnet, cost, delay: `${delayMs}ms` }];
  });
  return {
    title: `Random network ${seed}: ${features.join(', ')}`,
    seed,
    duration: `${end}s`,
    routers,
    hosts,
    links: Object.fromEntries(links),
    events: scenario.events.map((event) => ({ ...event, at: `${event.at.toFixed(3)}s` })),
  };
}
