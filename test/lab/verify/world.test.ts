import { World } from '../../../src/lab/verify/check/world';

test('two routers that hear the source and not each other are owed no agreement', () => {
  const link = (...members: string[]) => ({ members, families: [4] });
  const world = new World({
    routers: new Map([
      ['a', 1],
      ['b', 1],
    ]),
    links: new Map([
      ['studio', link('camera', 'a', 'b')],
      ['lounge', link('tv', 'a', 'b')],
    ]),
  });
  const receiver = { host: 'tv', sender: 'camera', source: '', group: '239.1.1.1', needs: [] };
  const after = (event: object) => (world.apply({ at: 0, ...event }), world.standing(receiver));
  expect(after({ cut: 'studio', from: 'a' })).toBe('owed');
  expect(after({ cut: 'studio', from: 'b' })).toBe('frozen');
  expect(after({ restore: 'studio' })).toBe('owed');
});
