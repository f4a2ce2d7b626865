import { moveOf } from '../../protocols/pim/state/entry';
import { interfaceName } from '../view';
import type { Subject } from './diagnosis';
import { names, wanted } from './downstream';
import { lossOf } from './links';
import { upstreamTree } from './upstream';

function* drainNotes(subject: Subject): Generator<string> {
  const { router } = subject;
  const { drained } = router;
  const { path, upstreamNeighbor } = upstreamTree(subject);
  const isDrained = (id: number): boolean =>
    drained.interfaces.includes(interfaceName(router, id)!);
  const outputs = wanted(subject).filter(isDrained);
  if (!outputs.isEmpty) yield `receivers are on a drained interface: ${names(subject, outputs)}`;
  if (path && isDrained(path.interface.id))
    yield `${path.interface.name} is drained, but the route still leads there`;
  if (upstreamNeighbor?.drained)
    yield `the upstream router ${upstreamNeighbor.address} is drained, but the route still leads there`;
}

function* handoverNotes(subject: Subject): Generator<string> {
  const { router, sg, star, tree } = subject;
  const move = sg ? moveOf(sg) : star?.move;
  if (move) {
    const [from, to] = [move.iif, upstreamTree(subject).rpfInterface].map((id) =>
      interfaceName(router, id),
    );
    yield `the flow is moving from ${from} to ${to}, and is taken from ${from} until ${to} delivers`;
  }
  const lingering = tree!.lingering?.outputs;
  if (lingering && !lingering.isEmpty)
    yield `another router is taking over ${names(subject, lingering)}, and this one forwards until that one's packets appear`;
  if (sg?.standby?.holding)
    yield `this router stands by on ${sg.standby.link.name}, and takes over when the other copies stop`;
}

function* pathNotes(subject: Subject): Generator<string> {
  const { root, path, secondaryNeighbor: secondary } = upstreamTree(subject);
  if (secondary)
    yield `the secondary ${secondary.address} on ${secondary.interface.name} is joined too`;
  if (!root || root.connected) return;
  for (const other of root.paths) {
    if (other.neighbor || other.nextHop === path?.nextHop) continue;
    const never = `${other.nextHop} on ${other.interface.name} is no PIM neighbour`;
    const kind = root.paths.length > 1 ? 'equal-cost' : "route's";
    yield `the ${kind} next hop ${lossOf(subject.router, other) ?? never}`;
  }
}

/** What bears on the flow without deciding whether it flows. */
export function* stateNotes(subject: Subject): Generator<string> {
  if (subject.router.drained.router) yield 'this router is drained';
  if (!subject.tree) return;
  yield* drainNotes(subject);
  yield* handoverNotes(subject);
  yield* pathNotes(subject);
}
