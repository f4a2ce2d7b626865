import type { Address } from '../../core/address';

/** A host's reception state for one group (RFC 9776 §3.2). */
export interface SourceFilter {
  readonly mode: 'include' | 'exclude';
  readonly sources: ReadonlySet<Address>;
}

export const NOT_JOINED: SourceFilter = { mode: 'include', sources: new Set() };

export const isJoined = ({ mode, sources }: SourceFilter): boolean =>
  mode === 'exclude' || sources.size > 0;

export const admits = ({ mode, sources }: SourceFilter, source: Address): boolean =>
  sources.has(source) === (mode === 'include');

/** What a host's events have asked of one group, as two sockets would. */
export class Subscription {
  static readonly NONE = new Subscription([], undefined);
  readonly filter: SourceFilter;

  private constructor(
    private readonly included: readonly Address[],
    /** Present while the host is joined for any source. */
    private readonly excluded: readonly Address[] | undefined,
  ) {
    const sources = new Set(excluded ?? included);
    if (excluded) for (const source of included) sources.delete(source);
    this.filter = { mode: excluded ? 'exclude' : 'include', sources };
  }

  join(sources?: readonly Address[], exclude: readonly Address[] = []): Subscription {
    return sources
      ? new Subscription([...this.included, ...sources], this.excluded)
      : new Subscription(this.included, exclude);
  }

  /** With no sources, leaves the group altogether. */
  leave(sources?: readonly Address[]): Subscription {
    if (!sources) return Subscription.NONE;
    const leaving = new Set(sources);
    return new Subscription(
      this.included.filter((source) => !leaving.has(source)),
      this.excluded,
    );
  }
}
