import { reviewAsserts } from '../assert/machine';
import { reviewUpstream } from '../join-prune/upstream';
import { reviewRptUpstream, reviewSecondaryPrune } from '../join-prune/upstream-rpt';
import { reviewRegister } from '../register/dr';
import { install } from './entry';
import { keptOlist, wasOnSourceTree } from './inherited';
import { reviewLingering } from './lingering';
import { wouldSetSptBit } from './macros';
import type { SourceGroup, StarGroup, Tree } from './tree';

// All that follows from a tree's inputs, worked out afresh whichever of them changed. A step
// that changes an input touches the tree again, so the order matters only for speed.

export function deriveStar(star: StarGroup): void {
  const { pim, mode } = star;
  pim.rpf.attach(star, star.rp?.address);
  star.path = mode.choosePath(star);
  reviewAsserts(star);
  reviewLingering(star);
  reviewUpstream(star, staysJoined(star));
  install(star, mode.entry(star));
  pim.inheritance.review(star);
  pim.observer.flowUpdated(star);
  pim.hooks.flowUpdated(star);
}

export function deriveSource(sg: SourceGroup): void {
  const { pim, mode } = sg;
  sg.path = mode.choosePath(sg);
  reviewAsserts(sg);
  reviewLingering(sg);
  reviewRegister(sg);
  const wasJoined = sg.joined;
  reviewUpstream(sg, staysJoined(sg));
  if (wasJoined && !sg.joined) endTurnaround(sg);
  reviewSptBit(sg);
  reviewRptUpstream(sg);
  install(sg, mode.entry(sg));
  pim.inheritance.review(sg);
  reviewSecondaryPrune(sg);
  pim.flows.classify(sg);
  pim.observer.flowUpdated(sg);
  pim.hooks.flowUpdated(sg);
}

/** A tree is not pruned while the switch forwards it on an earlier controller's word. */
const staysJoined = (tree: Tree): boolean =>
  tree.mode.joinDesired(tree) || (tree.joined && !keptOlist(tree, tree.rpfInterface).isEmpty);

/**
 * We have left a source that came in by a link where we serve the shared tree. With the timer left
 * running, the routers there would pull it back onto its own tree each time they returned to ours.
 */
function endTurnaround(sg: SourceGroup): void {
  const star = sg.shared;
  if (star?.joins.has(sg.rpfInterface) && !star.root?.local && !sg.directlyConnected)
    sg.keepalive?.stop();
}

function reviewSptBit(sg: SourceGroup): void {
  if (!sg.mode.sharedTree) return;
  const before = sg.sptBit;
  const inherited = wasOnSourceTree(sg, wouldSetSptBit);
  // §4.5.5 clears the bit on leaving. A running timer shows that a connected source is sending.
  if (!sg.joined) sg.sptBit = inherited;
  else if (inherited || (sg.directlyConnected && sg.active)) sg.sptBit = true;
  if (sg.sptBit !== before) sg.pim.tib.touch(sg);
}
