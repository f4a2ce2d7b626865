import { reviewAsserts } from '../assert/machine';
import { bidirEntry, bidirJoinDesired } from '../modes/bidirectional/forwarding';
import { install, sourceEntry, starEntry } from './entry';
import { joinDesired, rptJoinDesired } from './macros';
import { choosePath } from './path-choice';
import { reviewRegister } from '../register/dr';
import type { SourceGroup, StarGroup } from './tree';
import { reviewUpstream } from '../join-prune/upstream';
import { reviewRptUpstream, reviewSecondaryPrune } from '../join-prune/upstream-rpt';

// All that follows from a tree's inputs, worked out afresh whichever of them changed. A step
// that changes an input touches the tree again, so the order matters only for speed.

export function deriveStar(star: StarGroup): void {
  const { pim } = star;
  pim.rpf.attach(star, star.rp?.address);
  star.path = choosePath(star);
  reviewAsserts(star);
  reviewUpstream(star, star.bidir ? bidirJoinDesired(star) : rptJoinDesired(star));
  install(star, star.bidir ? bidirEntry(star) : starEntry(star));
  pim.recovery.review(star);
  pim.hooks.flowUpdated(star);
}

export function deriveSource(sg: SourceGroup): void {
  const { pim } = sg;
  sg.path = choosePath(sg);
  reviewAsserts(sg);
  reviewRegister(sg);
  const wasJoined = sg.joined;
  reviewUpstream(sg, !sg.bidir && joinDesired(sg));
  if (wasJoined && !sg.joined) endTurnaround(sg);
  reviewSptBit(sg);
  reviewRptUpstream(sg);
  install(sg, sg.bidir ? undefined : sourceEntry(sg));
  pim.recovery.review(sg);
  reviewSecondaryPrune(sg);
  pim.flows.classify(sg);
  pim.hooks.flowUpdated(sg);
}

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
  if (sg.ssm) return;
  const before = sg.sptBit;
  // §4.5.5 clears the bit on leaving. A running timer shows that a connected source is sending.
  if (!sg.joined) sg.sptBit = sg.pim.recovery.wasOnSourceTree(sg);
  else if ((sg.directlyConnected && sg.active) || sg.pim.recovery.wasOnSourceTree(sg))
    sg.sptBit = true;
  if (sg.sptBit !== before) sg.pim.tib.touch(sg);
}
