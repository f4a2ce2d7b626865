import { requireBmv2 } from '../../switches/bmv2';
import { InputError } from '../../core/errors';
import type { LabPlan } from '../plan/plan';
import { bootBmv2 } from './bmv2';
import { bootLocal, bootServed } from './builtin';
import type { BootSwitch } from './switch';

export type Target = 'builtin' | 'bmv2';

/** How to start each router's switch. Throws if `target` cannot run this lab. */
export function switchesFor(plan: LabPlan, target: Target, realtime: boolean): BootSwitch {
  if (target === 'builtin') return realtime ? bootServed : bootLocal;
  if (target !== 'bmv2') throw new InputError(`expected target builtin or bmv2, found ${target}`);
  for (const [name, { stratum }] of plan.routers) {
    if (stratum) throw new InputError(`${name} has stratum: true, which needs the built-in switch`);
  }
  requireBmv2();
  return bootBmv2;
}
