import { PassThrough } from 'node:stream';
import { setImmediate } from 'node:timers/promises';
import { type LoggerOptions, createLogger } from '../../src/system/logger';

const hostile = 'a\nb\x1b[2J\x9b\u202e';

async function logged(options: LoggerOptions) {
  const stream = new PassThrough();
  const log = createLogger({ ...options, stream });
  log.debug('hidden');
  log.warn(hostile, { name: hostile, count: 5n, level: 'forged', error: new Error('why') });
  await setImmediate();
  return String(stream.read());
}

test('a text entry is one harmless line', async () => {
  expect((await logged({})).replace(/^\S+Z /, '')).toBe(
    String.raw`warn  a\u000ab\u001b[2J\u009b\u202e name="a\nb\u001b[2J\u009b\u202e" count=5 level=forged error=why` +
      '\n',
  );
});

test('a JSON entry keeps its text, and no field replaces its level', async () => {
  const line = await logged({ format: 'json' });
  expect(line).toMatch(/^[ -~]+\n$/);
  expect(JSON.parse(line)).toMatchObject({ level: 'warn', message: hostile, count: '5' });
});

test('the level can be lowered', async () => {
  expect(await logged({ level: 'debug' })).toContain('debug hidden');
});

test('a stalled reader costs a bounded queue, and is told what it missed', async () => {
  const stream = new PassThrough();
  const log = createLogger({ stream });
  await setImmediate();
  for (let i = 0; i < 3000; i++) log.info('x'.repeat(1000));
  await setImmediate();
  expect(stream.writableLength).toBeLessThan(1.1 * 2 ** 20);
  let text = '';
  stream.on('data', (part) => (text += part));
  while (!text.includes('dropped')) await setImmediate();
  const dropped = Number(/(\d+) log entries were dropped/.exec(text)![1]);
  expect(dropped + text.match(/ info /g)!.length).toBe(3000);
  log.info('again');
  await setImmediate();
  expect(text).toMatch(/again\n$/);
});
