import { InterfaceSet } from '../../core/interface-set';
import type { RangeEntry } from '../../forwarding/entry';
import {
  type PimAdvisers,
  type PimObservers,
  noAdvisers,
  noObservers,
} from '../../protocols/pim/hooks';
import { Neighbor } from '../../protocols/pim/neighbors/neighbor';
import type { HelloOption } from '../../wire/pim/messages';
import type { RouteMetric } from '../../protocols/pim/views';
import type { Instance } from './instance';

type Hook = (first: unknown, second: unknown, third: unknown) => unknown;

const isNeighbor = (answer: unknown): boolean => answer === undefined || answer instanceof Neighbor;
const isBoolean = (answer: unknown): boolean => typeof answer === 'boolean';
const fits = (value: unknown, bits: number): boolean =>
  Number.isInteger(value) && Number(value) >= 0 && Number(value) < 2 ** bits;
const isOption = (option: HelloOption): boolean =>
  fits(option?.type, 16) && ArrayBuffer.isView(option.value) && option.value.length < 1024;
const isRange = (range: RangeEntry): boolean =>
  typeof range?.groups?.address === 'string' &&
  fits(range.groups.length, 8) &&
  (!range.forward ||
    (range.forward.accept instanceof InterfaceSet && range.forward.oifs instanceof InterfaceSet));

/** A wrong answer must be the extension's failure, and not PIM's some time later. */
const isValid: Record<keyof PimAdvisers, (answer: unknown) => boolean> = {
  helloOptions: (answer) => Array.isArray(answer) && answer.every(isOption),
  sendingMtu: (answer) => fits(answer, 17) && Number(answer) >= 68,
  rpfNeighbor: isNeighbor,
  secondaryNeighbor: isNeighbor,
  sendsInterfaceId: isBoolean,
  isForwarder: isBoolean,
  admitsNeighbor: isBoolean,
  assertsOnData: isBoolean,
  heedsAssert: isBoolean,
  assertMetric: (answer) =>
    fits((answer as RouteMetric)?.preference, 31) && fits((answer as RouteMetric).metric, 32),
  outgoing: (answer) => answer instanceof InterfaceSet,
  usesRp: isBoolean,
  bidirRanges: (answer) => Array.isArray(answer) && answer.every(isRange),
};

function observer(before: Hook, instance: Instance, hook: Hook): Hook {
  return (first, second, third) => {
    before(first, second, third);
    try {
      if (instance.alive) instance.watch(hook.call(instance.handlers, first, second, third));
    } catch (error) {
      instance.caught(error);
    }
  };
}

function adviser(before: Hook, instance: Instance, hook: Hook, name: keyof PimAdvisers): Hook {
  const valid = isValid[name];
  return (first, second, third) => {
    const soFar = before(first, second, third);
    if (!instance.alive) return soFar;
    try {
      const answer = instance.watch(hook.call(instance.handlers, soFar, second, third));
      if (answer === soFar || valid(answer)) return answer;
      throw new TypeError(`${name} gave an answer of the wrong kind`);
    } catch (error) {
      instance.caught(error);
      return soFar;
    }
  };
}

/** Chains the extensions' hooks in order. A hook that nobody has costs nothing. */
export function composeHooks(instances: Iterable<Instance>): PimObservers & PimAdvisers {
  const hooks = { ...noObservers, ...noAdvisers };
  const chains = hooks as Record<string, unknown> as Record<string, Hook>;
  for (const instance of instances) {
    for (const [name, before] of Object.entries(chains)) {
      const hook = (instance.handlers as Record<string, Hook | undefined>)[name];
      if (!hook) continue;
      chains[name] =
        name in noAdvisers
          ? adviser(before, instance, hook, name as keyof PimAdvisers)
          : observer(before, instance, hook);
    }
  }
  return hooks;
}
