import type { Dice } from './dice';
import { type Family, type Group, type Scenario, type Settings, routersOn } from './scenario';

// What the generator draws from. To cover something new, add it to one of the two lists.

interface GroupKind {
  name: string;
  family?: Family;
  /** Configures the routers for one group. */
  draw(scenario: Scenario, family: Family, dice: Dice): Omit<Group, 'family' | 'senders'>;
}

interface Feature {
  name: string;
  /** Of the seeds. */
  share: number;
  apply(scenario: Scenario, dice: Dice): void;
}

const groupAddress = (family: Family, n: number) =>
  family === 4 ? `239.1.1.${n}` : `ff0e::1:${n}`;
const only = (group: string) => [`${group}/${group.includes(':') ? 128 : 32}`];
const someRouters = ({ routers }: Scenario, dice: Dice, low: number, high = low) =>
  dice.some(Object.keys(routers), dice.integer(low, high));

function addRp({ routers }: Scenario, rp: Settings) {
  for (const router of Object.values(routers)) (router.rp ??= []).push(structuredClone(rp));
}

const staticRp = (name: string, n: number, mode: 'sparse' | 'bidir'): GroupKind => ({
  name,
  draw(scenario, family, dice) {
    const [address, rps] = [groupAddress(family, n), someRouters(scenario, dice, 1)];
    addRp(scenario, { address: rps[0], groups: only(address), bidir: mode === 'bidir' });
    return { address, mode, rps };
  },
});

const electedRp = (name: string, n: number, mode: 'sparse' | 'bidir'): GroupKind => ({
  name,
  draw(scenario, family, dice) {
    const { routers, groups } = scenario;
    const [address, rps] = [groupAddress(family, n), someRouters(scenario, dice, 1, 2)];
    const bsrs = groups.find((group) => group.bsrs)?.bsrs ?? someRouters(scenario, dice, 1, 2);
    for (const bsr of bsrs) routers[bsr].bsr['candidate-bsr'] = { priority: dice.integer(1, 2) };
    for (const rp of rps) {
      const offer = { groups: only(address), priority: dice.integer(1, 2) };
      (routers[rp].bsr['candidate-rp'] ??= []).push({ ...offer, bidir: mode === 'bidir' });
    }
    return { address, mode, rps, bsrs };
  },
});

export const GROUP_KINDS: GroupKind[] = [
  {
    name: 'ssm',
    draw: (_, family) => ({
      address: family === 4 ? '232.1.1.1' : 'ff3e::8000:1',
      mode: 'ssm',
      rps: [],
    }),
  },
  staticRp('static-rp', 1, 'sparse'),
  electedRp('bsr', 2, 'sparse'),
  {
    name: 'anycast-rp',
    draw(scenario, family, dice) {
      const [address, rps] = [groupAddress(family, 3), someRouters(scenario, dice, 2, 3)];
      const shared = family === 4 ? '192.0.2.1' : '2001:db8:aaaa::1';
      addRp(scenario, { address: shared, groups: only(address), 'anycast-peers': rps });
      return { address, mode: 'sparse', rps };
    },
  },
  staticRp('bidir', 4, 'bidir'),
  electedRp('bidir-by-bsr', 5, 'bidir'),
  {
    name: 'pfm',
    draw({ routers }, family, dice) {
      const address = groupAddress(family, 6);
      const pfm = { groups: only(address), period: '10s', holdtime: '25s', 'max-message-rate': 60 };
      const lacking = dice.pick([0, 0, 0.25]);
      for (const router of Object.values(routers)) router.pfm = dice.chance(lacking) ? false : pfm;
      return { address, mode: 'flooded', rps: [] };
    },
  },
];

/** Sets something on every router, or on about half, so that some routers lack it. */
function onRouters({ routers }: Scenario, dice: Dice, set: (router: Settings) => void) {
  const share = dice.pick([0.5, 1]);
  for (const router of Object.values(routers)) if (dice.chance(share)) set(router);
}

const onInterfaces = (name: string, share: number, draw: (dice: Dice) => Settings): Feature => ({
  name,
  share,
  apply: (scenario, dice) =>
    onRouters(scenario, dice, ({ interfaces }) => {
      for (const link in interfaces) Object.assign(interfaces[link], draw(dice));
    }),
});

const routerSetting = (key: string, value: unknown, share: number): Feature => ({
  name: key,
  share,
  apply: (scenario, dice) => onRouters(scenario, dice, (router) => (router[key] = value)),
});

export const FEATURES: Feature[] = [
  // It adds a link, so it comes before those that configure interfaces.
  {
    name: 'ecmp-redirect',
    share: 0.2,
    apply(scenario, dice) {
      const { links, routers } = scenario;
      const shared = Object.keys(links).filter((link) => routersOn(scenario, link).length > 1);
      const size = (link: string) => routersOn(scenario, link).length;
      const link = shared.reduce((a, b) => (size(b) > size(a) ? b : a));
      links.twin = { ...links[link], members: dice.shuffled(routersOn(scenario, link)) };
      const lacking = dice.pick([0, 0, 0.3]);
      for (const router of links.twin.members.map((name) => routers[name])) {
        router.interfaces.twin = { ...router.interfaces[link] };
        const bundle = {
          interfaces: dice.shuffled([link, 'twin']),
          preference: dice.integer(1, 2),
        };
        if (dice.chance(lacking)) router['ecmp-redirect'] = false;
        else router['ecmp-bundles'] = [bundle];
      }
    },
  },
  onInterfaces('drlb', 0.25, () => ({ drlb: true })),
  onInterfaces('multipoint-bfd', 0.08, () => ({ bfd: { mode: 'multipoint', interval: '5s' } })),
  onInterfaces('single-hop-bfd', 0.05, () => ({ bfd: { mode: 'single-hop', interval: '5s' } })),
  routerSetting('spt-switchover', 'never', 0.5),
  routerSetting('rp-spt-switchover', 'never', 0.15),
  onInterfaces('dr-priority', 0.3, (dice) => ({ 'dr-priority': dice.integer(0, 2) })),
  onInterfaces('no-join-suppression', 0.2, () => ({ 'join-suppression': false })),
  onInterfaces('explicit-tracking', 0.25, () => ({ 'explicit-tracking': true })),
  onInterfaces('hello-mtu', 0.15, () => ({ 'hello-mtu': true })),
  {
    name: 'mofrr',
    share: 0.25,
    apply: (scenario, dice) =>
      onRouters(scenario, dice, (router) => {
        const detect = dice.pick(['link', 'route', 'silence', 'rtp']);
        // `after` must exceed the skew of any two paths.
        const timed = detect === 'silence' || detect === 'rtp';
        router.mofrr = [{ detect, ...(timed && { after: '300ms' }) }];
      }),
  },
  routerSetting('rp-prune', { 'refresh-interval': '10s' }, 0.6),
  {
    name: 'older-hosts',
    share: 0.3,
    apply({ hosts }, dice) {
      for (const host of dice.some(Object.keys(hosts), 2))
        hosts[host] = { 'igmp-version': dice.integer(1, 2), 'mld-version': 1 };
    },
  },
  {
    name: 'lost-control-messages',
    share: 0.4,
    apply: (scenario, dice) => void (scenario.controlLoss = dice.pick([0.1, 0.3, 0.5])),
  },
  routerSetting('watch', [{ rtp: true, 'min-rate': '1pps' }], 0.15),
];
