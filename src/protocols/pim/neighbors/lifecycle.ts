import { permits } from '../../../config/filter';
import { assertOnJoin } from '../assert/machine';
import { rptDownstream } from '../join-prune/downstream-rpt';
import { enforceNeighborFilter, negotiate } from './hello';
import type { InterfaceSettings, PimInterface } from './interface';
import type { Pim } from '../pim';
import { SourceGroup, type Tree } from '../state/tree';

// What starting, changing and stopping PIM on an interface does to the rest of the state.

export function startInterface(link: PimInterface): void {
  const { pim } = link;
  // Trees know interfaces by id, so nothing may be left of the last one that had this id.
  pim.tib.sweeps.finish();
  if (!link.passive) link.hellos.start();
  pim.rpf.interfaceChanged(link);
  pim.tib.touchInterface(link);
  pim.modes.routesChanged();
  pim.hooks.interfaceUp(link);
}

/** The link is already out of PIM's table. */
export function stopInterface(link: PimInterface, goodbye: boolean): void {
  const { pim } = link;
  if (goodbye) leaveUpstreams(pim, link);
  link.hellos.stop(goodbye);
  link.up = false;
  pim.tib.touchInterface(link);
  for (const neighbor of [...link.neighbors.values()]) neighbor.expire('the interface is down');
  pim.rpf.interfaceChanged(link);
  pim.tib.sweep((tree) => {
    clearDownstream(tree, link);
    if (tree.assertOn(link.id)) pim.tib.touch(tree);
  });
  pim.modes.routesChanged();
  pim.hooks.interfaceDown(link);
}

/** Prunes all that we have joined, or only what we have joined over `link`. */
export function leaveUpstreams(pim: Pim, link?: PimInterface): void {
  for (const { upstream, secondary, move } of pim.tib.trees()) {
    for (const each of [upstream, secondary, move?.old])
      if (!link || each?.path?.interface === link) each?.leave();
  }
  pim.outbox.send();
}

export function changeInterface(link: PimInterface, settings: InterfaceSettings): void {
  const { pim } = link;
  const changed = JSON.stringify(settings) !== JSON.stringify(link.settings);
  const samePeriod = settings.helloInterval === link.settings.helloInterval && !link.passive;
  link.settings = settings;
  if (!changed) return;
  enforceNeighborFilter(link);
  negotiate(link);
  pim.modes.routesChanged();
  if (samePeriod) link.hellos.soon();
  else if (!link.passive) link.hellos.start();
  pim.tib.sweep((tree) => {
    if (tree.family !== link.family) return;
    if (!mayJoin(link, tree)) clearDownstream(tree, link);
    pim.tib.touch(tree);
  });
}

function mayJoin(link: PimInterface, { source, group }: Tree): boolean {
  const filter = link.settings.joinFilter;
  return (
    !link.bounds(group) &&
    permits(filter?.groups, group) &&
    (source === undefined || permits(filter?.sources, source))
  );
}

/** Leaves only the tree's local members, and joins again for them. */
export function clearTree(tree: Tree): void {
  const { pim } = tree;
  for (const link of pim.interfaces()) {
    clearDownstream(tree, link);
    assertOnJoin(tree, link);
  }
  if (tree instanceof SourceGroup) pim.flows.forget(tree);
  tree.upstream?.joinTimer.start(0);
  pim.tib.touch(tree);
}

function clearDownstream(tree: Tree, link: PimInterface): void {
  tree.downstream.find((downstream) => downstream.link === link)?.expire();
  if (tree instanceof SourceGroup) rptDownstream(tree, link)?.apply('cleared');
}
