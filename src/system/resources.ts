export interface Closable {
  close(): void;
}

/** A change that is ready, and can no longer fail. */
export interface Prepared {
  commit(): void;
  abort(): void;
}

/** Things that a config asks for by name, such as ports, which a reload opens and closes. */
export class Resources<Resource extends Closable> {
  private held = new Map<string, Resource>();

  constructor(private readonly open: (name: string) => Resource) {}

  get(name: string | undefined): Resource | undefined {
    return name === undefined ? undefined : this.held.get(name);
  }

  /** Opens what is new. If that throws, everything is as it was. */
  prepare(names: Iterable<string | undefined>): Prepared {
    const next = new Map<string, Resource>();
    const closeRest = (from: Map<string, Resource>, kept: Map<string, Resource>): void => {
      for (const [name, resource] of from) if (!kept.has(name)) resource.close();
    };
    const abort = (): void => closeRest(next, this.held);
    try {
      for (const name of new Set(names)) {
        if (name !== undefined) next.set(name, this.held.get(name) ?? this.open(name));
      }
    } catch (error) {
      abort();
      throw error;
    }
    const commit = (): void => {
      closeRest(this.held, next);
      this.held = next;
    };
    return { commit, abort };
  }

  close(): void {
    this.prepare([]).commit();
  }
}
