import { Frr } from '../support/rig/frr';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//                +-red--+
//  camera - ours +      + frr - tv
//                +-blue-+
//                   |
//                 phone
const topology = {
  links: {
    studio: ['ours', 'camera'],
    red: ['frr', 'ours'],
    blue: ['frr', 'ours', 'phone'],
    lounge: ['frr', 'tv'],
  },
  hosts: ['camera', 'tv', 'phone'],
};

const OPTIONS = {
  interfaceId: 31,
  ecmpRedirect: 32,
  drlbCapability: 34,
  drlbList: 35,
  bfdDiscriminator: 39,
  helloMtu: 65100,
};

describeAsRoot('FRR beside a router with every Hello option on', FRR_TOOLS, () => {
  let frr: Frr;
  let ours: P4pim;
  const scenario = useNetwork(topology, async (network) => {
    const link = {
      'hello-interval': '1s',
      'hello-holdtime': '60s',
      'dr-priority': 7,
      'hello-mtu': true,
      drlb: true,
      bfd: { mode: 'multipoint' },
    };
    const settings = {
      interfaces: { red: link, blue: link },
      'ecmp-bundles': [{ interfaces: ['red', 'blue'] }],
    };
    [frr, ours] = await Promise.all([
      Frr.start(network, 'frr'),
      P4pim.start(network, 'ours', { settings }),
    ]);
    await Promise.all([frr.ready(), ours.ready()]);
  });

  scenario('its channels flow, and so do those of a host between us', async ({ hosts, links }) => {
    for (const [i, host] of [hosts.tv, hosts.phone].entries()) {
      const stream = await hosts.camera.send(`232.1.1.${i + 1}`);
      const receiver = await host.join(stream.group, stream.source);
      expect(await receiver.next(stream)).toEqual(PERFECT);
    }
    // RFC 6754: no Redirect goes to a bundle that has a router without the option.
    for (const link of [links.red, links.blue])
      expect(link.pim('ecmp-redirect', 'ours')).toEqual([]);
  });

  scenario('it reads the rest of each Hello, and keeps us as its DR', async ({ links, plan }) => {
    await until('several Hellos', () => links.red.pim('hello', 'ours').length >= 10);
    const [neighbors, interfaces] = [
      await frr.show('ip pim neighbor'),
      await frr.show('ip pim interface'),
    ];
    for (const { name } of [links.red, links.blue]) {
      const hello = links[name].pim('hello', 'ours').findLast(({ packet }) => packet.family === 4)!;
      expect(hello.options.map(({ type }) => type)).toEqual(
        expect.arrayContaining(Object.values(OPTIONS)),
      );
      const address = plan.at('ours', name).address[4];
      expect(neighbors[name][address]).toMatchObject({ holdTimeMax: 60, drPriority: 7 });
      expect(interfaces[name]).toMatchObject({ pimDesignatedRouter: address });
      const details = await frr.show(`ip pim interface ${name}`);
      expect(details[name]).toMatchObject({ helloReceivedFailed: 0 });
    }
    expect(await frr.guest.sh('cat pimd.log')).not.toMatch(/NEIGHBOR DOWN/);
    expect(ours.controller.log).not.toMatch(/neighbor-down/);
  });
});
