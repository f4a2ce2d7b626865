import { Server } from '@grpc/grpc-js';
import { Code, LinkWatcher, LinkWatcherOptions, ServerTls } from '../../src/p4runtime';
import * as gnmi from '../../src/p4runtime/generated/gnmi';
import { statePath } from '../../src/p4runtime/gnmi/paths';
import { deserialize, serialize } from '../../src/p4runtime/grpc/common';
import { serverCredentials } from '../../src/p4runtime/grpc/tls';
import { certificate, describeTls } from './certificates';
import { until } from './sample';

const open: (() => void)[] = [];
afterEach(() => open.splice(0).forEach((close) => close()));

const nameIn = (path?: gnmi.Path) => path!.elem[1]!.key[0]!.value;

async function mockServer(states: Record<string, string>, tls?: ServerTls) {
  const server = new Server();
  const mock = {
    address: '',
    hung: false,
    call: undefined as any,
    subscriptions: [] as gnmi.Subscription[],
    notify: (update: any) => mock.call.write(gnmi.SubscribeResponse.encode({ update })),
    report(name: string) {
      mock.notify({
        update: [{ path: statePath(name, 'oper-status'), val: { stringVal: states[name] } }],
      });
    },
  };
  const subscribe = (call: any) =>
    call.on('data', (bytes: Uint8Array) => {
      mock.call = call;
      mock.subscriptions = gnmi.SubscribeRequest.decode(bytes).subscribe!.subscription;
      for (const { path } of mock.subscriptions) mock.report(nameIn(path));
      call.write(gnmi.SubscribeResponse.encode({ syncResponse: true }));
    });
  const get = ({ request }: any, done: any) => {
    const { path, encoding } = gnmi.GetRequest.decode(request);
    if (mock.hung) return;
    if (encoding !== gnmi.Encoding.PROTO) return done({ code: Code.UNIMPLEMENTED });
    const update = nameIn(path[0]) in states ? [{ path: path[0], val: { uintVal: 132n } }] : [];
    done(null, gnmi.GetResponse.encode({ notification: [{ update }] }));
  };
  server.register('/gnmi.gNMI/Subscribe', subscribe, serialize, deserialize, 'bidi');
  server.register('/gnmi.gNMI/Get', get, serialize, deserialize, 'unary');
  mock.address = await new Promise((resolve) =>
    server.bindAsync('127.0.0.1:0', serverCredentials(tls), (_, port) =>
      resolve(`127.0.0.1:${port}`),
    ),
  );
  open.push(() => server.forceShutdown());
  return mock;
}

function watch(address: string, options: Partial<LinkWatcherOptions> = {}) {
  const watcher = new LinkWatcher({ address, interfaces: ['1/0', '2/0'], ...options });
  const events: string[] = [];
  watcher.on('link', (name, up) => events.push(`${name} ${up ? 'up' : 'down'}`));
  watcher.on('connected', () => events.push('connected'));
  watcher.on('disconnected', ({ message }) => events.push(message));
  open.unshift(() => watcher.close());
  const next = async (count: number) => (
    await until(() => events.length >= count),
    events.splice(0)
  );
  return Object.assign(watcher.start(), { next });
}

test('reports first states, then only changes, also those missed while disconnected', async () => {
  const states = { '1/0': 'UP', '2/0': 'LOWER_LAYER_DOWN' };
  const mock = await mockServer(states);
  const watcher = watch(mock.address);
  expect(await watcher.next(3)).toEqual(['1/0 up', '2/0 down', 'connected']);
  expect(mock.subscriptions.map(({ mode }) => mode)).toEqual([1, 1]);

  states['2/0'] = 'UP';
  mock.report('1/0');
  mock.report('2/0');
  expect(await watcher.next(1)).toEqual(['2/0 up']);

  states['1/0'] = 'DOWN';
  mock.call.end();
  expect(await watcher.next(3)).toEqual([expect.stringMatching(/ended/), '1/0 down', 'connected']);
});

test('understands prefixes and deletions, and ignores other leaves', async () => {
  const mock = await mockServer({ '1/0': 'UP', '2/0': 'UP' });
  const watcher = watch(mock.address);
  await watcher.next(3);
  const { elem } = statePath('1/0', 'oper-status');
  const val = { stringVal: 'DOWN' };
  mock.notify({ update: [{ path: statePath('2/0', 'admin-status'), val }, { val }] });
  mock.notify({
    prefix: { elem: elem.slice(0, 2) },
    update: [{ path: { elem: elem.slice(2) }, val }],
  });
  mock.notify({ delete: [{ elem: statePath('2/0', '').elem.slice(0, 2) }] });
  expect(await watcher.next(2)).toEqual(['1/0 down', '2/0 down']);
});

test('reads an ifindex', async () => {
  const watcher = watch((await mockServer({ '1/0': 'UP' })).address);
  expect(await watcher.ifindex('1/0')).toBe(132);
  await expect(watcher.ifindex('9/0')).rejects.toThrow(/no ifindex for 9\/0/);
});

test('notices a server that hangs', async () => {
  const mock = await mockServer({ '1/0': 'UP', '2/0': 'UP' });
  const watcher = watch(mock.address, { keepaliveMs: 300 });
  await watcher.next(3);
  mock.hung = true;
  expect((await watcher.next(1))[0]).toMatch(/Deadline exceeded/);
});

describeTls('over TLS', () => {
  test('the right certificate is accepted and a wrong one refused', async () => {
    const [server, own] = ['switch.example', 'controller.example'].map((name) => certificate(name));
    const { address } = await mockServer({ '1/0': 'UP' }, { ...server, ca: own.cert });
    expect(await watch(address, { tls: { ...own, ca: server.cert } }).next(3)).toContain('1/0 up');
    expect((await watch(address, { tls: { ...own, ca: own.cert } }).next(1))[0]).toMatch(
      /self-signed/,
    );
  });
});
