import { type Action, ActionRefScope, type Table } from '../../../p4runtime/generated/p4info';
import type * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import { compare, limbsFor, prefixMask, toBytes } from '../runtime/limbs';
import type { Call, TableSpec } from '../runtime/program';
import { type Index, mismatch, named, readValue } from './context';
import { invalid, refuse } from './rules';

interface BoundAction {
  readonly id: number;
  readonly index: number;
  readonly scope: number;
  readonly params: Action['params'];
  /** As many limbs as the parameters take. */
  readonly scratch: number[];
  last: Call | undefined;
}

function valueOf(params: p4.Action['params'], id: number): Uint8Array | undefined {
  for (const { paramId, value } of params) if (paramId === id) return value;
  return undefined;
}

/** Converts one table's actions between P4Runtime's form and ours. */
export class ActionCodec {
  private readonly byId = new Map<number, BoundAction>();
  private readonly byIndex = new Map<number, BoundAction>();

  constructor(info: Table, spec: TableSpec, actions: Index<Action>) {
    for (const { id, scope } of info.actionRefs) {
      const { preamble, params } = actions.need(id);
      const { index, widths, name } = named(spec.actions, preamble!.name);
      if (params.map((param) => param.bitwidth).join() !== widths.join()) mismatch(name);
      const scratch = widths.flatMap((width) => prefixMask(width, 0));
      const bound = { id, index, scope, params, scratch, last: undefined };
      this.byId.set(id, bound);
      this.byIndex.set(index, bound);
    }
  }

  /** The scope of a profile's member is not checked. */
  decode({ actionId, params: given }: p4.Action, use: 'entry' | 'default' | 'member'): Call {
    const action = this.byId.get(actionId) ?? invalid(`The table has no action ${actionId}`);
    const asDefault = use === 'default';
    const barred = asDefault ? ActionRefScope.TABLE_ONLY : ActionRefScope.DEFAULT_ONLY;
    if (use !== 'member' && action.scope === barred) {
      refuse(
        Code.PERMISSION_DENIED,
        `The action ${asDefault ? 'cannot' : 'can only'} be a default`,
      );
    }
    if (given.length !== action.params.length) {
      invalid(`The action takes ${action.params.length} parameters, not ${given.length}`);
    }
    const data = action.scratch;
    let offset = 0;
    for (const { id, name, bitwidth } of action.params) {
      readValue(valueOf(given, id) ?? invalid(`${name} is missing`), bitwidth, data, offset);
      offset += limbsFor(bitwidth);
    }
    // Entries in a row often do the same thing, and then share their parameters.
    if (!action.last || compare(data, 0, action.last.data) !== 0)
      action.last = { action: action.index, data: data.slice() };
    return action.last;
  }

  encode({ action: index, data }: Call): Init<p4.Action> | undefined {
    const action = this.byIndex.get(index);
    let offset = 0;
    const params = action?.params.map(({ id, bitwidth }) => ({
      paramId: id,
      value: toBytes(data.slice(offset, (offset += limbsFor(bitwidth)))),
    }));
    return action && { actionId: action.id, params };
  }
}
