import { chain } from '../../support/lab';

export const GROUP = '232.1.1.1';
export const ASM = '239.1.1.1';

export const traffic = (group = GROUP) => [
  { at: '6s', join: group, host: 'tv', ...(group !== ASM && { source: 'camera' }) },
  { at: '8s', send: group, host: 'camera', pps: 10, for: '1s' },
];

/** camera - r1 - tv: the fewest scenarios that there can be. */
export const ONE_ROUTER = { ...chain(1), events: traffic() };

/** Two routers, with a spare link that routing takes a second to move to. */
export const TWO_LINKS = {
  ...chain(2),
  links: { ...chain(2).links, spare: { members: ['r1', 'r2'], cost: 50 } },
  events: traffic(),
};

/** A wrong static route: `b` takes the camera's packets from `a`, and hands them back to it. */
export function looping(family: 4 | 6 = 4) {
  const [subnet, prefix, group] =
    family === 4
      ? ['198.18.7.0/24', '198.18.7.1/32', GROUP]
      : ['2001:db8:7::/64', '2001:db8:7::1/128', 'ff3e::8000:1'];
  const [back, via] =
    family === 4 ? ['198.18.8.0/24', '198.18.8.1'] : ['2001:db8:8::/64', '2001:db8:8::1'];
  return {
    routers: { a: {}, b: { routes: [{ prefix, via }] } },
    hosts: ['camera', 'tv'],
    links: {
      studio: { members: ['camera', 'tv', 'a', 'b'], subnet },
      back: { members: ['a', 'b'], subnet: back, delay: '1ms' },
    },
    events: traffic(group),
  };
}
