import { AddressInfo, connect, createServer, Socket } from 'node:net';
import {
  ClientOptions,
  ClientTls,
  Code,
  grpcTransport,
  P4RuntimeClient,
  serveGrpc,
  ServerTls,
  Service,
} from '../../src/p4runtime';
import { batchError } from '../../src/p4runtime/status';
import { certificate, describeTls } from './certificates';
import { MockSwitch } from './mock-switch';
import { inserts, pipeline, until } from './sample';

const open: { close(): unknown }[] = [];
afterEach(() => Promise.all(open.splice(0).map((thing) => thing.close())));

async function serve(tls?: ServerTls, at = '127.0.0.1:0') {
  const device = new MockSwitch();
  const server = await serveGrpc(device, at, { tls });
  open.push(server);
  return { device, ...server };
}

function connectTo(address: string, tls?: ClientTls, options: Partial<ClientOptions> = {}) {
  const client = new P4RuntimeClient({
    transport: grpcTransport(address, { tls }),
    pipeline,
    ...options,
  });
  open.push(client);
  return client.connect();
}

/** A relay whose present connections can be made to go silent, as when a cable is pulled. */
async function relay(address: string) {
  const sockets: Socket[] = [];
  const server = createServer((near) => {
    const far = connect(Number(address.split(':')[1]), '127.0.0.1');
    sockets.push(
      near.on('error', () => {}),
      far.on('error', () => {}),
    );
    near.pipe(far).pipe(near);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  open.push({ close: () => (server.close(), sockets.forEach((socket) => socket.destroy())) });
  return {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    freeze: () => sockets.forEach((socket) => socket.unpipe()),
  };
}

test.each([
  [100, 40],
  [400, 40],
  [400, 1000],
])(
  '5,000 failures all come back, in batches of %i with messages of %i bytes',
  async (batchSize, size) => {
    const { device, address } = await serve();
    const client = await connectTo(address, undefined, { batchSize });
    device.onCall = (method) => {
      const failure = { code: Code.RESOURCE_EXHAUSTED, message: 'x'.repeat(size) };
      if (method === 'Write') throw batchError(device.writes.at(-1)!.updates.map(() => failure));
    };
    const outcomes = await client.write(inserts(5000));
    expect(outcomes.filter(({ code }) => code === Code.RESOURCE_EXHAUSTED)).toHaveLength(5000);
  },
);

test('the client finds a server that restarted', async () => {
  const first = await serve();
  const client = await connectTo(first.address);
  await first.close();
  await until(() => client.state === 'connecting');
  const second = await serve(undefined, first.address);
  await until(() => client.isPrimary);
  expect(second.device.config).toBeDefined();
});

test('a connection that went silent is noticed and replaced', async () => {
  const { address, freeze } = await relay((await serve()).address);
  const client = await connectTo(address, undefined, { keepaliveMs: 500 });
  const lost = new Promise((resolve) => client.on('disconnected', resolve));
  freeze();
  expect(await lost).toMatchObject({ code: Code.DEADLINE_EXCEEDED });
  await until(() => client.isPrimary);
});

test('packets sent just before close arrive', async () => {
  const { device, address } = await serve();
  const client = await connectTo(address);
  for (let i = 0; i < 500; i++) client.sendPacket(new Uint8Array(1000));
  client.close();
  await until(() => device.streams.size === 0);
  expect(device.packets).toHaveLength(500);
});

test('an urgent packet passes those that are waiting to leave', async () => {
  const { device, address } = await serve();
  const client = await connectTo(address);
  for (let i = 0; i < 100; i++) client.sendPacket(Uint8Array.of(i));
  await new Promise(setImmediate);
  expect(client.packetBacklog).toBeGreaterThan(90);
  client.sendPacket(Uint8Array.of(200), {}, { urgent: true });
  await until(() => device.packets.length === 101);
  const order = device.packets.map(({ payload }) => payload[0]);
  expect(order.indexOf(200)).toBeLessThan(10);
  expect(order.filter((each) => each !== 200)).toEqual([...Array(100).keys()]);
});

test('a read that fails rejects with the cause', async () => {
  const { device, address } = await serve();
  const client = await connectTo(address);
  device.read = () => {
    throw new Error('broken');
  };
  await expect(client.readTable('bridge')).rejects.toMatchObject({
    code: Code.INTERNAL,
    message: 'broken',
  });
});

test('other work has its turn between the parts of a read', async () => {
  const { device, address } = await serve();
  const steps: string[] = [];
  (device as Service).readInParts = function* () {
    setImmediate(() => steps.push('other'));
    for (const part of [1, 2, 3]) {
      steps.push(`part ${part}`);
      yield Uint8Array.of(part);
    }
  };
  const transport = grpcTransport(address);
  open.push(transport);
  const parts = await transport.read(new Uint8Array(), 30_000);
  expect(parts.map((part) => part[0])).toEqual([1, 2, 3]);
  expect(steps).toEqual(['part 1', 'other', 'part 2', 'part 3']);
});

test('bad addresses are refused with the cause', async () => {
  expect(() => grpcTransport('switch')).toThrow(/not an address such as/);
  const { address, close } = await serve();
  await expect(serve(undefined, address)).rejects.toThrow(/Cannot listen on .*EADDRINUSE/);
  await close();
  await expect(connectTo(address)).rejects.toThrow(`${address}: connect ECONNREFUSED`);
});

describeTls('TLS', () => {
  let server: ServerTls, own: ServerTls, stranger: ServerTls;
  beforeAll(() => {
    [server, own, stranger] = ['switch.example', 'controller.example', 'other.example'].map(
      (name) => certificate(name),
    );
  });

  test('the server is checked by address or by name', async () => {
    const { address } = await serve(server);
    expect((await connectTo(address, { ca: server.cert })).isPrimary).toBe(true);
    expect(
      (await connectTo(address, { ca: server.cert, serverName: 'switch.example' })).isPrimary,
    ).toBe(true);
    await expect(connectTo(address, { ca: stranger.cert })).rejects.toThrow(
      /self-signed certificate/,
    );
    await expect(
      connectTo(address, { ca: server.cert, serverName: 'other.example' }),
    ).rejects.toThrow(/does not match certificate/);
    await expect(connectTo(address)).rejects.toThrow(/TLS/);
  });

  test('a certificate for another address is refused', async () => {
    const elsewhere = certificate('switch.invalid', '192.0.2.1');
    const { address } = await serve(elsewhere);
    await expect(connectTo(address, { ca: elsewhere.cert })).rejects.toThrow(
      /127.0.0.1 is not in the cert/,
    );
  });

  test('mutual TLS admits only the right client', async () => {
    const { address, device } = await serve({ ...server, ca: own.cert });
    const ca = server.cert;
    await expect(connectTo(address, { ca })).rejects.toThrow(/certificate/);
    await expect(connectTo(address, { ca, ...stranger })).rejects.toThrow(/certificate/);
    expect(device.calls).toEqual([]);
    expect((await connectTo(address, { ca, ...own })).isPrimary).toBe(true);
  });

  test('files that cannot work are refused at once', () => {
    const transport = (tls: ClientTls) => () => grpcTransport('127.0.0.1:0', { tls });
    expect(transport({ ca: 'ca.pem' })).toThrow(/TLS ca cannot be used/);
    expect(transport({ cert: own.cert })).toThrow(/cert and key together/);
    expect(transport({ cert: own.cert, key: stranger.key })).toThrow(/mismatch/);
  });
});
