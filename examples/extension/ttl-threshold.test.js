const { join } = require('node:path');
const { Lab } = require('p4pim/lab');

let lab;
beforeEach(() => {
  lab = Lab.fromFile(join(__dirname, 'lab.yaml'));
});
afterEach(() => lab.close());

test('the upstream router keeps low TTLs off the link', async () => {
  const report = await lab.run();
  expect(report.failures).toEqual([]);
  expect(report.links.trunk.data).toMatchObject([{ group: '232.1.1.1', packets: 100 }]);
});

test('IPv6 is held back too, until the threshold is lifted', async () => {
  const flow = { send: 'ff3e::8000:1', host: 'camera', ttl: 5, pps: 10, for: '1s' };
  lab.apply({ at: '8s', join: flow.send, host: 'tv', source: 'camera' });
  lab.apply({ at: '10s', ...flow });
  lab.apply({ at: '12s', configure: 'edge', set: { interfaces: null } });
  lab.apply({ at: '20s', ...flow });
  await lab.runUntil('22s');
  const row = lab.report().receivers.find(({ group }) => group === flow.send);
  expect(row).toMatchObject({ sent: 20, received: 10, firstSeq: 10 });
});
