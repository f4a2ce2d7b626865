import type { InterfaceId } from '../../core/interface';
import type { PimInterface } from '../../protocols/pim/neighbors/interface';
import type { Tree } from '../../protocols/pim/state/tree';
import type { Router } from '../../router/router';
import { ANY, interfaceName } from '../view';
import type { DrainedFlow, Reason } from './report';

/** What is being drained: one interface, or with none the whole router. */
export class Scope {
  private readonly id: InterfaceId | undefined;

  constructor(
    readonly router: Router,
    readonly name: string | undefined,
  ) {
    this.id = name === undefined ? undefined : router.rib.links.byName(name)?.id;
  }

  get isRouter(): boolean {
    return this.name === undefined;
  }

  has(id: InterfaceId): boolean {
    return this.isRouter || id === this.id;
  }

  /** Whether the switch would send the flow's packets on, in or out through what is drained. */
  carries({ entry }: Tree): boolean {
    if (!entry || (entry.oifs.isEmpty && !entry.register)) return false;
    return this.has(entry.iif) || entry.oifs.has(this.id!);
  }

  /** The links that the flow leaves by. A BIDIR entry lists its way up too, which is left out. */
  outputs({ entry, family, pim }: Tree): PimInterface[] {
    return entry!.oifs.without(entry!.iif).ids.flatMap((id) => pim.interface(id, family) ?? []);
  }

  describe({ source, group }: Tree, reason: Reason, id?: InterfaceId): DrainedFlow {
    const name = id === undefined ? null : interfaceName(this.router, id);
    return { source: source ?? ANY, group, reason, interface: name };
  }
}

export const hasHosts = (tree: Tree, id: InterfaceId): boolean =>
  tree.members.has(id) || (tree.shared?.members.has(id) ?? false);

export const hasJoins = (tree: Tree, id: InterfaceId): boolean =>
  tree.joins.has(id) || (tree.shared?.joins.has(id) ?? false);

/** The tree whose way the flow's packets come by. */
export const feederOf = (tree: Tree): Tree => (tree.onOwnTree ? tree : (tree.shared ?? tree));

/** Whether the entry is that of the RP's shared tree, or takes the RP's Registers. */
export const needsRp = (tree: Tree): boolean => {
  const { source, root } = feederOf(tree);
  return source === undefined && root?.local === true;
};
