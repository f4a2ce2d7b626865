import { Frr } from '../support/rig/frr';
import { PERFECT } from '../support/rig/host';
import { P4pim } from '../support/rig/p4pim';
import { FRR_TOOLS, describeAsRoot, useNetwork } from '../support/rig/suite';
import { until } from '../support/rig/wait';

//          +- frr --red--+
//  camera -+             +- edge - tv
//          +- twin -blue-+
const topology = {
  links: {
    studio: ['frr', 'twin', 'camera'],
    red: ['frr', 'edge'],
    blue: ['twin', 'edge'],
    lounge: ['edge', 'tv'],
  },
  hosts: ['camera', 'tv'],
};

/** Longer than any wait here, so only BFD can explain a lost neighbour. */
const HOLDTIME_S = 180;
/** Slow enough for a busy machine. */
const BFD = { intervalMs: 300, multiplier: 10 };

describeAsRoot('failover with FRR upstream', FRR_TOOLS, () => {
  let frr: Frr;
  let edge: P4pim;
  const scenario = useNetwork(topology, async (network) => {
    const config = [
      ...['bfd', 'profile slow', `detect-multiplier ${BFD.multiplier}`, 'exit', 'exit'],
      ...['interface red', `ip pim hello 1 ${HOLDTIME_S}`, 'ip pim bfd profile slow', 'exit'],
    ];
    const red = {
      'hello-interval': '1s',
      'hello-holdtime': `${HOLDTIME_S}s`,
      bfd: { mode: 'single-hop', interval: `${BFD.intervalMs}ms`, multiplier: BFD.multiplier },
    };
    const settings = { mofrr: [{ groups: '232.0.0.0/8', detect: 'rtp' }], interfaces: { red } };
    const routers = await Promise.all([
      Frr.start(network, 'frr', { config, bfd: true }),
      P4pim.start(network, 'edge', { settings }),
      P4pim.start(network, 'twin'),
    ]);
    [frr, edge] = routers;
    await Promise.all(routers.map((router) => router.ready()));
  });

  const sessionIsUp = () =>
    until('BFD to be up at both ends', async () => {
      const [[theirs], [ours]] = await Promise.all([frr.show('bfd peers'), edge.show('bfd')]);
      return theirs.status === 'up' && ours.state === 'up' && { theirs, ours };
    });

  scenario('a single-hop BFD session holds, and tells both of a cut', async ({ links, plan }) => {
    const { red } = links;
    await sessionIsUp();
    const fromFrr = () => red.packets.filter((p) => p.from === 'frr' && p.packet.protocol === 17);
    const enough = fromFrr().length + 2 * BFD.multiplier;
    await until('two detection times', () => fromFrr().length >= enough);
    const { theirs, ours } = await sessionIsUp();
    expect(ours).toMatchObject({ failures: 0, detectionMs: BFD.intervalMs * BFD.multiplier });
    expect(theirs).toMatchObject({
      peer: plan.at('edge', 'red').address[4],
      'remote-transmit-interval': BFD.intervalMs,
      'remote-detect-multiplier': BFD.multiplier,
    });
    expect(await frr.show('bfd peers counters')).toMatchObject([{ 'session-down': 0 }]);

    await red.cut();
    await until('both to lose their neighbour', async () => {
      const known = await edge.show('neighbors');
      const { red: left = {} } = await frr.show('ip pim neighbor');
      return !known.some((row) => row.interface === 'red') && Object.keys(left).length === 0;
    });
    await red.restore();
    await Promise.all([frr.ready(), edge.ready(), sessionIsUp()]);
  });

  scenario('MoFRR joins through FRR, and loses nothing when either path is cut', async (net) => {
    const { hosts, links } = net;
    const stream = await hosts.camera.send('232.1.1.1');
    const tv = await hosts.tv.join(stream.group, stream.source);
    await tv.reached(stream);
    for (const path of [links.blue, links.red]) {
      await until('both paths to deliver', async () => {
        const [{ state }] = await edge.show('mofrr');
        return state === 'protected' && links.red.data(stream)[0] && links.blue.data(stream)[0];
      });
      const first = await stream.sent();
      await path.cut();
      await path.fallsQuiet(stream, () => links.lounge.data(stream));
      await path.restore();
      const before = path.data(stream).length;
      await until(`${path.name} to deliver again`, () => path.data(stream).length > before + 20);
      expect(await tv.since(stream, first, 20)).toEqual(PERFECT);
    }
  });
});
