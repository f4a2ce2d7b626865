import { unspecified } from '../../../src/core/address';
import { unreachableBy } from '../../../src/extensions/drlb/reach';
import { FAMILY_CASES, newLab } from '../../support/lab';
import { SUBNET } from './lan';

describe.each(FAMILY_CASES)('IPv$family: the sources that a router cannot reach', (each) => {
  const { family, ssm } = each;
  const address = (net: number, host: number) =>
    family === 4 ? `198.18.${net}.${host}` : `2001:db8:${net}::${host}`;
  const prefix = (net: number, host: number, hostBits: number) =>
    `${address(net, host)}/${(family === 4 ? 32 : 128) - hostBits}`;
  const sources = (net: number, count: number) =>
    Array.from({ length: count }, (_, i) => address(net, 11 + i));
  /** Nobody has a route to the first, whose addresses sort before the studio's. */
  const [NOWHERE, STUDIO] = [1, 2];

  /** What `a` lists once the LAN has asked for `wanted`, and `a` has lost its way to the studio. */
  async function listed(wanted: string[]) {
    const lan = { interfaces: { lan: { drlb: true } } };
    const routes = [{ prefix: prefix(STUDIO, 0, 7), discard: true }];
    const lab = newLab({
      routers: { head: {}, a: lan, dr: lan },
      hosts: ['camera', 'tv'],
      links: {
        studio: { members: ['camera', 'head'], subnet: prefix(STUDIO, 0, family === 4 ? 8 : 64) },
        core: { members: ['head', 'a', 'dr'] },
        lan: { members: ['a', 'dr', 'tv'], subnet: SUBNET[family], cost: 100 },
      },
      events: [
        ...wanted.map((source) => ({ at: '2s', join: ssm, host: 'tv', source })),
        { at: '3s', configure: 'a', set: { routes } },
      ],
    });
    await lab.runUntil('5s');
    const links = [...lab.router('dr').controller!.pim.interfaces()];
    const [a] = links.find(({ name }) => name === 'lan')!.neighbors.values();
    return unreachableBy(a);
  }

  test('one that it has lost is not crowded out by those that it never had', async () => {
    const [lost, never] = [sources(STUDIO, 1), sources(NOWHERE, 9)];
    expect(await listed([...never, ...lost])).toEqual([...lost, ...never.slice(0, 7)]);
  });

  test('eight lost ones are listed, and more stand for all', async () => {
    expect(await listed(sources(STUDIO, 8))).toEqual(sources(STUDIO, 8));
    expect(await listed(sources(STUDIO, 9))).toEqual([unspecified(family)]);
  });
});
