import { Frr } from '../support/rig/frr';
import { P4pim } from '../support/rig/p4pim';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

const topology = { links: { red: ['frr', 'edge'], blue: ['edge', 'spare'] }, hosts: ['spare'] };
const prefix = '192.0.2.0/24';

describeAsRoot("a static route that follows FRR's bfdd", FRR_TOOLS, () => {
  let frr: Frr;
  let edge: P4pim;
  const scenario = useNetwork(topology, async (network) => {
    const at = (member: string, link: string) => network.plan.at(member, link).address[4];
    const config = ['bfd', `peer ${at('edge', 'red')} interface red`, 'detect-multiplier 10'];
    const settings = {
      interfaces: { red: { pim: false } },
      'route-bfd': { interval: '300ms', multiplier: 10 },
      routes: [
        { prefix, via: at('frr', 'red'), bfd: true },
        { prefix, via: at('spare', 'blue'), preference: 5 },
      ],
    };
    [frr, edge] = await Promise.all([
      Frr.start(network, 'frr', { config, bfd: true }),
      P4pim.start(network, 'edge', { settings }),
    ]);
  });

  const leavesBy = async (name: string) =>
    (await edge.show('rpf', '--source', '192.0.2.1'))[0].interface === name;

  scenario('gives way in a cut, returns, and outlasts AdminDown', async ({ links, plan }) => {
    const isUp = async () => (await frr.show('bfd peers'))[0].status === 'up' && leavesBy('red');
    await until('the session to come up', isUp);
    await links.red.cut();
    await until('the floating route', () => leavesBy('blue'));
    await links.red.restore();
    await until('the route to return', isUp);

    await frr.configure(
      'bfd',
      `peer ${plan.at('edge', 'red').address[4]} interface red`,
      'shutdown',
    );
    await until('AdminDown', async () => (await edge.show('bfd'))[0].state === 'down');
    expect(await edge.show('bfd')).toMatchObject([
      { cause: 'the neighbour switched it off', failures: 1, usable: true },
    ]);
  });
});
