import { NO_INTERFACE } from '../core/interface';
import { InterfaceSet } from '../core/interface-set';
import type { FlowEntry } from './flow-store';

const accepts = ({ iif, alsoAccept }: FlowEntry): boolean =>
  iif !== NO_INTERFACE || !!alsoAccept?.size;

const sends = ({ oifs, register }: FlowEntry): boolean => !oifs.isEmpty || register !== undefined;

/** A BIDIR entry's way to the RPA. */
export const upstreamOf = ({ length, iif, oifs }: FlowEntry): InterfaceSet =>
  length !== undefined ? oifs : iif === NO_INTERFACE ? InterfaceSet.EMPTY : InterfaceSet.of(iif);

/** What a BIDIR entry may keep. With another way to the RPA, its old roles could close a loop. */
function bidirRest(wanted: FlowEntry, kept: FlowEntry): FlowEntry | undefined {
  const upstream = upstreamOf(wanted);
  if (!upstream.isEmpty && !upstream.equals(upstreamOf(kept))) return undefined;
  return wanted.yielded ? { ...kept, alsoAccept: kept.alsoAccept!.minus(wanted.yielded) } : kept;
}

/**
 * What to install during a restart, when the protocols know only part of what `kept` was doing.
 * Nothing that `kept` delivered stops, unless `wanted` is sure of another way in.
 */
export function widen(wanted: FlowEntry, inherited: FlowEntry | undefined): FlowEntry {
  const bidir = wanted.alsoAccept && inherited?.alsoAccept;
  const kept = bidir ? bidirRest(wanted, inherited) : inherited;
  if (!kept || !accepts(kept)) return wanted;
  // An entry that forwards nothing has not been relearnt, and its iif is only a first guess.
  const sure = accepts(wanted) && (sends(wanted) || !sends(kept));
  const { iif, alsoAccept } = sure ? wanted : kept;
  return {
    ...wanted,
    ...(wanted.hole && { hole: false }),
    iif,
    alsoAccept: alsoAccept && kept.alsoAccept ? alsoAccept.plus(kept.alsoAccept) : alsoAccept,
    oifs: wanted.oifs.plus(kept.oifs),
    register: wanted.register ?? kept.register,
  };
}

/** Whether `widen` added nothing to `wanted`. */
export const sameEffect = (wanted: FlowEntry, installed: FlowEntry): boolean =>
  wanted.iif === installed.iif &&
  wanted.oifs.equals(installed.oifs) &&
  wanted.alsoAccept?.key === installed.alsoAccept?.key &&
  wanted.register === installed.register;
