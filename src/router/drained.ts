/** What the operator has taken out of service. It is plain data, to be stored across a restart. */
export interface Drained {
  readonly router: boolean;
  /** By name. They stay drained when the router as a whole is undrained. */
  readonly interfaces: readonly string[];
}

export const IN_SERVICE: Drained = { router: false, interfaces: [] };

export const isDrained = ({ router, interfaces }: Drained, name: string): boolean =>
  router || interfaces.includes(name);

/** `before`, with one interface drained or not, or with no `name` the router. */
export function withDrain(before: Drained, name: string | undefined, drained: boolean): Drained {
  if (name === undefined) return { ...before, router: drained };
  const others = before.interfaces.filter((each) => each !== name);
  return { ...before, interfaces: drained ? [...others, name] : others };
}
