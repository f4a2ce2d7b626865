import { FAMILY_CASES, builtinDevice, controller, entry, udp } from './bench';

const LIMIT = 16_384;

test.each(FAMILY_CASES)(
  'IPv$family: the injected packets that wait for their entry are bounded',
  async ({ source, group }) => {
    const device = builtinDevice();
    const { pipeline } = controller(device);
    await device.settle();
    const packet = udp(source, group);
    pipeline.setEntry(entry(source, group));
    for (let n = 0; n < LIMIT + 5; n++) pipeline.inject(1, packet);
    await device.settle();
    expect(device.sent.splice(0).length).toBe(LIMIT);
    pipeline.inject(1, packet);
    await device.settle();
    expect(device.sent).toMatchObject([{ port: 2 }]);
    expect(device.env.drops).toEqual({ 'switch/injection-limit': 5 });
  },
);
