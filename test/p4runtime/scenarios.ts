import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import * as api from '../../src/p4runtime';
import { bridged, inserts, p4info, pipeline, SAMPLE, until } from './sample';

const { Code, entityKey, entityValue, grpcTransport, P4RuntimeClient } = api;

export interface Device {
  address: string;
  receive(port: number, frame: Uint8Array): void;
  portsReady(): Promise<void>;
  stop(): Promise<void>;
}

const frameTo = (mac: number) => Uint8Array.of(0, 0, 0, 0, 0, mac, ...Array(54).fill(2));
const canonical = (entities: api.Entity[]) =>
  new Map(entities.map((entity) => [entityKey(p4info, entity), entityValue(p4info, entity)]));

/** What the client must do against any switch that runs BMv2's JSON. */
export function clientScenarios(
  start: (transmit: (port: number) => void) => Promise<Device>,
): void {
  const clients: api.P4RuntimeClient[] = [];
  let device: Device;
  let client: api.P4RuntimeClient;
  let sent: number[];

  async function connect(options: Partial<api.ClientOptions> = {}) {
    clients.push(
      new P4RuntimeClient({ transport: grpcTransport(device.address), pipeline, ...options }),
    );
    return clients.at(-1)!.connect();
  }

  beforeEach(async () => {
    sent = [];
    device = await start((port) => sent.push(port));
    client = await connect();
    await device.portsReady();
  });

  afterEach(async () => {
    for (const each of clients.splice(0)) each.close();
    await device.stop();
  });

  test('every kind of entity reads back as it was written', async () => {
    const entities: api.Entity[] = [
      bridged(0, 0),
      { ...bridged(0), table: 'Inbound.bridge', match: { mac: '02:00:00:00:00:ff' } },
      ...['2001:db8::/32', '::/0', '::1'].map((address) => ({
        ...bridged(0),
        table: 'routes',
        match: { address },
      })),
      {
        table: 'acl',
        match: { source: { value: 2, mask: 0x102 }, port: 0 },
        priority: 7,
        action: 'drop',
      },
      {
        table: 'acl',
        match: { type: { low: 0, high: 1500 } },
        priority: 2 ** 31 - 1,
        action: 'drop',
      },
      { multicastGroup: 32767, replicas: [{ port: 2, instance: 9 }, { port: 0 }] },
      { cloneSession: 5, replicas: [{ port: 510 }] },
    ];
    const readAll = async () => {
      const tables = ['bridge', 'routes', 'acl'].map((table) => client.readTable(table));
      return (
        await Promise.all([...tables, client.readMulticastGroups(), client.readCloneSessions()])
      ).flat();
    };
    await client.insert(entities);
    const read = await readAll();
    expect(canonical(read)).toEqual(canonical(entities));
    await client.delete(read);
    expect(await readAll()).toEqual([]);
  });

  test('frames follow the entries, and are counted and metered', async () => {
    const rates = { cir: 1, cburst: 1, pir: 1, pburst: 1 };
    await client.insert([bridged(1, 2)]);
    await client.modify([
      { table: 'bridge', isDefault: true, action: 'forward', params: { port: 3 } },
      { counter: 'arrivals', index: 1, packets: 2 ** 40, bytes: 0 },
      { meter: 'limit', index: 4, rates },
    ]);
    device.receive(1, frameTo(1));
    device.receive(1, frameTo(9));
    await until(() => sent.length === 2);
    expect(sent.sort()).toEqual([2, 3]);
    expect(await client.readTable('bridge', { counters: true })).toEqual([
      { ...bridged(1, 2), counts: { packets: 1, bytes: 60 } },
    ]);
    expect(await client.readCounter('arrivals', 1)).toEqual([
      { counter: 'arrivals', index: 1, packets: 2 ** 40 + 2, bytes: 120 },
    ]);
    expect(await client.readCounter('arrivals')).toHaveLength(8);
    expect(await client.readCounter('arrivals', [0, 7])).toMatchObject([
      { index: 0 },
      { index: 7 },
    ]);
    expect(await client.readMeter('limit', 4)).toEqual([{ meter: 'limit', index: 4, rates }]);
    expect(await client.readMeter('limit', 0)).toEqual([{ meter: 'limit', index: 0 }]);
  });

  test('packets go in and out with their metadata', async () => {
    const packet = new Promise<api.Packet>((resolve) => client.on('packet', resolve));
    device.receive(7, frameTo(1));
    expect(await packet).toEqual({ payload: frameTo(1), metadata: { ingress_port: 7, pad: 0 } });
    client.sendPacket(frameTo(1), { egress_port: 300 });
    await until(() => sent.length);
    expect(sent).toEqual([300]);
  });

  test('each update has its own outcome, even when thousands fail', async () => {
    await client.insert([bridged(1)]);
    expect((await client.write(inserts(3))).map(({ code }) => code)).toEqual([
      0,
      Code.ALREADY_EXISTS,
      0,
    ]);
    await client.write(inserts(5000));
    const widest = await connect({ batchSize: 400 });
    const again = await widest.write(inserts(5000));
    expect(again.filter(({ code }) => code === Code.ALREADY_EXISTS)).toHaveLength(5000);
    expect(await widest.readTable('bridge')).toHaveLength(5000);
  });

  test('the same program is not pushed again, and a new one leaks no replicas', async () => {
    const flood = { ...bridged(1), action: 'flood', params: { group: 1 } };
    const fill = (to: api.P4RuntimeClient, port: number) =>
      to.insert([{ multicastGroup: 1, replicas: [{ port }] }, flood]);
    await fill(client, 2);
    expect(await (await connect()).readTable('bridge')).toEqual([flood]);
    const next = await connect({ pipeline: { ...pipeline, cookie: 2n ** 64n - 1n } });
    expect(await next.readTable('bridge')).toEqual([]);
    await fill(next, 3);
    for (let i = 0; i < 10; i++) device.receive(1, frameTo(1));
    await until(() => sent.filter((port) => port === 3).length === 10);
    expect(sent).toEqual(Array(10).fill(3));
  });

  test('a standby takes over, and yields to a new active', async () => {
    const standbys = await Promise.all([1, 2, 3].map(() => connect({ standby: true })));
    expect([client, ...standbys].map(({ state }) => state)).toEqual([
      'primary',
      'backup',
      'backup',
      'backup',
    ]);
    standbys.pop()!.close();
    standbys.pop()!.close();
    const [standby] = standbys;
    client.close();
    await until(() => standby.isPrimary);
    await standby.insert([bridged(1)]);
    await connect();
    await until(() => standby.state === 'backup');
    await expect(standby.insert([bridged(2)])).rejects.toMatchObject({
      code: Code.PERMISSION_DENIED,
    });
  });

  test("the manual's samples run", async () => {
    const manual = readFileSync(join(__dirname, '../../docs/extending/p4runtime.md'), 'utf8');
    const samples = [...manual.matchAll(/^```js\n(.*?)^```/gms)].map(([, code]) => code).join('');
    const promised = [...samples.matchAll(/console\.log\(.*\); \/\/ (.*)/g)].map(
      ([, line]) => line,
    );
    const printed: string[] = [];
    const modules: any = {
      'p4pim/p4runtime': api,
      'node:fs': { readFileSync: (name: string) => readFileSync(join(SAMPLE, name)) },
    };
    const code = `return (async () => {${samples.replaceAll('127.0.0.1:9559', device.address)}})()`;
    const log = (...words: unknown[]) => printed.push(words.join(' '));
    await new Function('require', 'console', code)((name: string) => modules[name], { log });
    expect(promised.length).toBeGreaterThan(3);
    expect(printed).toEqual(promised);
  });
}
