import type * as gnmi from '../generated/gnmi';

/** OpenConfig's `/interfaces/interface[name=…]/state/LEAF`. */
export const statePath = (name: string, leaf: string): gnmi.Path => ({
  elem: [
    { name: 'interfaces', key: [] },
    { name: 'interface', key: [{ key: 'name', value: name }] },
    { name: 'state', key: [] },
    { name: leaf, key: [] },
  ],
});

/** Each interface's new value of `leaf`. Undefined where it, or the whole interface, is deleted. */
export function* leavesOf(
  notification: gnmi.Notification,
  leaf: string,
): Generator<[name: string, value: gnmi.TypedValue | undefined]> {
  const deletions = notification.delete.map((path) => ({ path, val: undefined }));
  for (const { path, val } of [...deletions, ...notification.update]) {
    const elements = [...(notification.prefix?.elem ?? []), ...(path?.elem ?? [])];
    const name = elements[1]?.key.find(({ key }) => key === 'name')?.value;
    if (name === undefined) continue;
    const wanted = statePath(name, leaf).elem;
    const onPath = elements.every((element, i) => element.name === wanted[i]?.name);
    if (onPath && (!val || elements.length === wanted.length)) yield [name, val];
  }
}
