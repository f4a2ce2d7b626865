import { Dice } from './dice';
import { FEATURES, GROUP_KINDS } from './features';
import { type Event, type Family, type Scenario, linksOf } from './scenario';

// The RFCs' timers, shortened so that a network settles sooner.
const ROUTER = {
  'pim-timers': {
    'join-prune-interval': '10s',
    'join-prune-holdtime': '25s',
    'keepalive-period': '21s',
    'register-suppression-time': '8s',
    'register-probe-time': '2s',
    'assert-time': '20s',
  },
  bsr: { interval: '10s', timeout: '22s', 'min-interval': '2s', 'advertisement-interval': '10s' },
  switch: { 'restart-hold': '20s' },
};
const INTERFACE = {
  'hello-interval': '20s',
  'hello-holdtime': '30s',
  'query-interval': '15s',
  'query-response-interval': '2s',
};

const CHURN = 15;
/** Long enough for a neighbour, then an Assert, then a Join to time out, one after the other. */
const SETTLE = 85;
/** Longer than every periodic timer, so that a fault that recurs with one is seen. */
const JUDGED = 20;
/** With no failure, only a membership and then a Join have to time out. */
const SETTLE_AFTER_LEAVES = 60;
const SILENCE = 60;
/** With short keepalives, a source must send this often to stay alive. */
const PPS = 0.3;

function drawNetwork(scenario: Scenario, dice: Dice) {
  const { links, routers, hosts } = scenario;
  const names = Array.from({ length: dice.integer(2, 7) }, (_, i) => `r${i + 1}`);
  const costs = dice.pick([[10], [10, 10, 20], [5, 10, 15, 20, 35]]);
  const add = (members: string[]) => {
    const name = `n${Object.keys(links).length + 1}`;
    links[name] = { members, cost: dice.pick(costs), delayMs: dice.pick([0, 1, 1, 2, 5, 20]) };
    return name;
  };
  names.forEach((name, i) => {
    routers[name] = structuredClone(ROUTER);
    if (i === 0) return;
    if (i > 1 && dice.chance(0.3)) dice.pick(Object.values(links)).members.push(name);
    else add([dice.pick(names.slice(0, i)), name]);
  });
  for (let more = dice.integer(0, 4); more > 0; more--)
    add(dice.some(names, dice.pick([2, 2, 2, 3, 3, 4])));
  for (let i = dice.integer(3, 6); i > 0; i--) {
    hosts[`h${i}`] = {};
    const link = dice.chance(0.35)
      ? dice.pick(Object.keys(links))
      : add(dice.some(names, dice.pick([1, 1, 2])));
    links[link].members.push(`h${i}`);
  }
  // The order gives the addresses, which break ties in every election.
  for (const link of Object.values(links)) link.members = dice.shuffled(link.members);
  for (const name of names) {
    const interfaces = linksOf(scenario, name).map((link) => [
      link,
      { ...INTERFACE, membership: links[link].members.some((member) => member in hosts) },
    ]);
    routers[name].interfaces = Object.fromEntries(interfaces);
  }
}

function drawGroups(scenario: Scenario, dice: Dice) {
  for (const kind of dice.some(GROUP_KINDS, dice.integer(1, 2))) {
    const family = kind.family ?? dice.pick(scenario.families);
    if (!scenario.families.includes(family)) scenario.families.push(family);
    const senders = dice.some(Object.keys(scenario.hosts), dice.integer(1, 2));
    scenario.groups.push({ ...kind.draw(scenario, family, dice), family, senders });
    scenario.features.push(kind.name);
  }
}

/** Draws events that are possible in the state which the earlier ones have left. */
class Churn {
  /** The leave that ends each membership, by host and group. */
  private readonly joined = new Map<string, object>();
  /** The event that mends each failure, by link or router. */
  private readonly broken = new Map<string, object>();

  constructor(
    private readonly scenario: Scenario,
    private readonly dice: Dice,
  ) {}

  membership() {
    const { scenario, dice } = this;
    const host = dice.pick(Object.keys(scenario.hosts));
    const { address, mode, senders } = dice.pick(scenario.groups);
    const key = `${host} ${address}`;
    const leave = this.joined.get(key);
    if (this.joined.delete(key)) return [leave!];
    const older = 'igmp-version' in scenario.hosts[host];
    if (older && mode === 'ssm') return [];
    this.joined.set(key, { leave: address, host });
    const filter = mode === 'ssm' ? 'source' : dice.pick(['source', 'exclude', '', '', '', '']);
    const sources = dice.some(senders, filter === 'source' ? dice.integer(1, 2) : 1);
    return [{ join: address, host, ...(filter && !older && { [filter]: sources }) }];
  }

  /** A failure or a repair, or one and then at once the other. */
  failure() {
    const { scenario, dice, broken } = this;
    const kind = dice.pick(['cut', 'down', 'down', 'power-off', 'power-off', 'stop-controller']);
    const onLink = kind === 'cut' || kind === 'down';
    const name =
      broken.size > 0 && dice.chance(0.4)
        ? dice.pick([...broken.keys()])
        : dice.pick(Object.keys(onLink ? scenario.links : scenario.routers));
    const repair = broken.get(name);
    if (broken.delete(name)) return [repair!];
    const failure = { [kind]: name };
    // A switch with no controller forwards as it last did, which no protocol can mend.
    if (kind === 'stop-controller') return [failure, { 'start-controller': name }];
    const mend = { [onLink ? 'restore' : 'power-on']: name };
    if (dice.chance(0.5)) return [failure, mend];
    broken.set(name, mend);
    return [failure];
  }

  leaveAll = () => [...this.joined.values()];
}

function drawEvents(scenario: Scenario, dice: Dice) {
  const churn = new Churn(scenario, dice);
  const draw = (count: number, one: () => object[]) => Array.from({ length: count }, one).flat();
  const mixed = () => (dice.chance(0.5) ? churn.failure() : churn.membership());
  const rounds = [
    [...draw(dice.integer(4, 8), () => churn.membership()), ...draw(dice.integer(0, 2), mixed)],
    draw(dice.integer(2, 8), mixed),
    churn.leaveAll(),
  ];
  let from = 0;
  for (const events of rounds) {
    const times = events.map(() => from + dice.between(0.01, CHURN)).sort((a, b) => a - b);
    scenario.events.push(...events.map((event, i): Event => ({ at: times[i], ...event })));
    const calm = from + CHURN;
    const settled = calm + (events === rounds.at(-1) ? SETTLE_AFTER_LEAVES : SETTLE);
    scenario.rounds.push({ from, calm, settled, to: settled + JUDGED });
    from = settled + JUDGED + 1;
  }
  for (const { address, senders } of scenario.groups) {
    for (const host of senders) {
      const at = dice.between(0, CHURN);
      const time = `${Math.floor(from - at)}s`;
      scenario.events.push({ at, send: address, host, pps: PPS, for: time, rtp: dice.chance(0.5) });
    }
  }
  scenario.events.sort((a, b) => a.at - b.at);
  scenario.end = from + SILENCE;
}

export function generate(seed: number): Scenario {
  const dice = Dice.seeded(seed);
  const scenario: Scenario = {
    seed,
    families: [...dice.pick<Family[]>([[4], [4], [6], [6], [4, 6]])],
    ...{ features: [], routers: {}, hosts: {}, links: {}, groups: [], events: [], rounds: [] },
    end: 0,
    controlLoss: 0,
  };
  drawNetwork(scenario, dice.fork('network'));
  drawGroups(scenario, dice.fork('groups'));
  for (const { name, share, apply } of FEATURES) {
    const own = dice.fork(name);
    if (!own.chance(share)) continue;
    apply(scenario, own);
    scenario.features.push(name);
  }
  drawEvents(scenario, dice.fork('events'));
  return scenario;
}
