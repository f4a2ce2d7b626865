import { FAMILY_CASES } from '../../support/lab';
import { shown } from '../watch/support';
import { RED_FIRST, joined, planes, view } from './support';

describe.each(FAMILY_CASES)('IPv$family', ({ family, ssm }) => {
  describe.each(['link', 'route', 'silence', 'rtp'])('%s', (detect) => {
    const start = () => joined(planes({ detect }, { links: RED_FIRST }), ssm);

    test('a flow whose legs are both silent is not protected', async () => {
      const { lab, send, play } = await start();
      send('20s', { pps: 50, rtp: true });
      await lab.runFor('3s');
      expect(view(lab)).toMatchObject([{ state: 'protected' }]);
      await play('0s', { cut: 'red-fibre' }, { cut: 'blue-fibre' });
      await lab.runFor('3100ms');
      expect(view(lab)).toMatchObject([{ state: 'silent' }]);
      const flow = { source: lab.address('camera', family), group: ssm };
      expect(lab.router('edge').controller!.extensions.explain(flow)).toEqual([
        'MoFRR gets nothing on the primary, red-edge, or on the secondary, blue-edge',
      ]);
      await play('2s', { restore: 'red-fibre' });
      expect(view(lab)).toMatchObject([{ state: 'secondary-silent' }]);
      await play('2s', { restore: 'blue-fibre' });
      expect(view(lab)).toMatchObject([{ state: 'protected' }]);
    });

    test("the secondary's copies are no RPF failures", async () => {
      const { lab, send } = await start();
      send('1s', { pps: 50, rtp: true });
      await lab.runFor('2s');
      expect(await shown(lab, 'edge', 'mroute')).toMatchObject([
        { packets: 50, wrongInterface: 0 },
      ]);
      const drops = (await shown(lab, 'edge', 'drops')).filter((row) => row.protocol === 'switch');
      expect(drops).toEqual([{ protocol: 'switch', reason: 'mofrr-copy', count: 50 }]);
      expect(await shown(lab, 'edge')).toMatchObject([
        { secondary: 'blue-edge', primaryPackets: 50, secondaryPackets: 50 },
      ]);
    });
  });
});

test('link: a primary that is cut further up is shown as silent', async () => {
  const { lab, send, play } = await joined(planes({}, { links: RED_FIRST }), '232.1.1.1');
  send('20s', { pps: 50 });
  await play('4s', { cut: 'red-fibre' });
  expect(view(lab)).toMatchObject([{ interface: 'red-edge', state: 'primary-silent' }]);
});
