import { NO_INTERFACE, REGISTER_INTERFACE } from '../../../core/interface';
import type { ForwardingEntry } from '../../../forwarding/entry';
import { heldBack } from '../assert/standby';
import {
  immediateOlist,
  inheritedOlist,
  inheritedOlistRpt,
  pimInclude,
  wouldKeepAlive,
  wouldSetSptBit,
} from './macros';
import type { Move } from '../join-prune/move';
import { remindUpstream } from '../join-prune/upstream';
import type { SourceGroup, StarGroup, Tree } from './tree';

// RFC 7761 §4.2 as entries. Each asks for a packet only while one would change some state.

export function starEntry(star: StarGroup): ForwardingEntry | undefined {
  const iif = star.rpfInterface;
  if (!star.joined || iif === NO_INTERFACE) return undefined;
  const lastHop = star.pim.settings.sptSwitchover === 'immediate' && !pimInclude(star).isEmpty;
  // A source on the upstream link itself is accepted by this entry, and its DR must still see it.
  const sample = iif !== REGISTER_INTERFACE && (lastHop || star.path!.interface.amDr);
  const olist = immediateOlist(star);
  const oifs = olist.without(iif);
  const entry = { source: undefined, group: star.group, iif, oifs, watch: NO_INTERFACE, sample };
  return star.move?.entry(star, entry, olist) ?? entry;
}

/** Whether packets are to be taken from RPF_interface(S), if need be ahead of the SPT bit. */
function takesSourceTree(sg: SourceGroup): boolean {
  const sharedIif = sg.shared?.rpfInterface ?? NO_INTERFACE;
  if (sg.sptBit || sg.directlyConnected || sharedIif === NO_INTERFACE) return true;
  // Where the shared tree gives nothing more, the first packet need not wait for the controller.
  if (!wouldSetSptBit(sg)) return false;
  if (sharedIif === REGISTER_INTERFACE && sg.registersStopped) return true;
  return sharedIif === sg.rpfInterface || inheritedOlistRpt(sg).without(sharedIif).isEmpty;
}

/** The move of whichever tree the source's packets come by. */
export function moveOf(sg: SourceGroup): Move | undefined {
  if (sg.move) return sg.move;
  const move = sg.shared?.move;
  return move && !takesSourceTree(sg) ? move : undefined;
}

export function sourceEntry(sg: SourceGroup): ForwardingEntry | undefined {
  return sg.needsEntry ? heldBack(sg, fullEntry(sg)) : undefined;
}

function fullEntry(sg: SourceGroup): ForwardingEntry {
  const { source, group, register } = sg;

  if (takesSourceTree(sg)) {
    const iif = sg.rpfInterface;
    // With no tree to be on, the entry only keeps the flow's packets away from the controller.
    const olist = sg.joined || sg.directlyConnected ? inheritedOlist(sg) : immediateOlist(sg);
    const sample =
      iif !== NO_INTERFACE &&
      ((!sg.active && wouldKeepAlive(sg, iif)) || (!sg.sptBit && sg.joined));
    const plain = { source, group, iif, oifs: olist.without(iif), watch: NO_INTERFACE, sample };
    const entry = moveOf(sg)?.entry(sg, plain, olist) ?? plain;
    return register?.state === 'join' && register.tunnel
      ? { ...entry, register: register.tunnel }
      : entry;
  }

  const iif = sg.shared!.rpfInterface;
  const awaited = sg.joined && sg.rpfInterface !== iif ? sg.rpfInterface : NO_INTERFACE;
  // The RP's switch samples Registers by itself.
  const sample =
    iif !== REGISTER_INTERFACE &&
    (awaited !== NO_INTERFACE || (!sg.active && wouldKeepAlive(sg, iif)));
  const olist = inheritedOlistRpt(sg);
  const entry = { source, group, iif, oifs: olist.without(iif), watch: awaited, sample };
  return moveOf(sg)?.entry(sg, entry, olist) ?? entry;
}

const sameEntry = (a: ForwardingEntry, b: ForwardingEntry): boolean =>
  a.iif === b.iif &&
  a.watch === b.watch &&
  a.sample === b.sample &&
  a.register === b.register &&
  a.oifs.equals(b.oifs) &&
  a.alsoAccept?.key === b.alsoAccept?.key;

export function install(tree: Tree, entry: ForwardingEntry | undefined): void {
  const old = tree.entry;
  if (entry && old && sameEntry(entry, old)) return;
  tree.entry = entry;
  if (entry && old && entry.oifs.size > old.oifs.size) remindUpstream(tree);
  if (entry) tree.pim.forwarding.setEntry(entry);
  else if (old) tree.pim.forwarding.deleteEntry(old);
}
