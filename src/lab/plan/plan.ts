import { dirname } from 'node:path';
import { type LabFile, labFile } from '../../config/lab';
import { InputError } from '../../core/errors';
import type { AnyExtension } from '../../extensions/api';
import { builtinExtensions } from '../../extensions';
import { expectKind } from '../../system/files/kind';
import type { Path } from '../../system/files/problem';
import { SourceFile } from '../../system/files/source-file';
import { validate } from '../../system/files/validate';
import { checkLiveChange } from '../../router/changes';
import { loadExtensions } from '../../router/user-extensions';
import { type LabEvent, checkGroups, planEvent, resolveSource } from './events';
import { Problems } from './problems';
import { type RouterContext, type RouterPlan, checkLayer, planRouter } from './router';
import { planTopology } from './topology';

/** The `source`, if any, has become an address. */
export type Expectation = LabFile['expect'][number];

/** A lab file that has been checked, with every name resolved and every address chosen. */
export interface LabPlan extends RouterContext {
  readonly title?: string;
  readonly description?: string;
  readonly seed: number;
  readonly durationMs: number;
  readonly igpDelayMs: number;
  /** Whether routers are kept from seeing the whole network. */
  readonly topologyHidden: boolean;
  readonly forbid: LabFile['forbid'];
  readonly routers: ReadonlyMap<string, RouterPlan>;
  /** In order of time, then of the file. */
  readonly events: readonly LabEvent[];
  readonly expectations: readonly Expectation[];
}

export interface PlanOptions {
  /** Extensions that every router runs, beside the built-in ones. */
  readonly extensions?: readonly AnyExtension[];
  /** What paths in the lab are relative to. By default the file's directory, or the current one. */
  readonly directory?: string;
}

/** With no `duration`, the time left for the last event to take effect. */
const SETTLE_MS = 5000;

export function reconfigured(
  current: RouterPlan,
  event: LabEvent<'configure'>,
  context: RouterContext,
): RouterPlan {
  const top = { path: [...event.path, 'set'], value: event.set };
  const next = planRouter(current.spec, top, current.layers, context);
  const problems = new Problems();
  for (const key of ['standby', 'stratum'] as const) {
    if (next[key] !== current[key]) problems.add([...top.path, key], 'cannot change during a run');
  }
  try {
    checkLiveChange(current.config, next.config);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.add(top.path, error.message);
  }
  problems.throwIfAny();
  return next;
}

function planRouters(
  file: LabFile,
  context: RouterContext,
  problems: Problems,
): Map<string, RouterPlan> {
  const shared = { path: ['all-routers'], value: file.allRouters ?? {} };
  problems.attempt(() => checkLayer(shared, [...context.topology.links.keys()], 'link'));
  problems.throwIfAny();
  const plans = new Map<string, RouterPlan>();
  for (const [name, spec] of context.topology.routers) {
    const own = { path: ['routers', name], value: file.routers[name] };
    problems.attempt(() => plans.set(name, planRouter(spec, own, [shared], context)));
  }
  return plans;
}

function planExpectation(given: Expectation, path: Path, { topology }: RouterContext): Expectation {
  checkGroups(given, given.group, path, topology);
  if (given.source === undefined) return given;
  return {
    ...given,
    source: resolveSource(given.source, given.group, [...path, 'source'], topology),
  };
}

/** Checks the contents of a lab file. Throws an `InputError` that names each mistake's key. */
export function planLab(value: unknown, options: PlanOptions = {}): LabPlan {
  const file = validate(labFile, value);
  const { directory = '.', extensions: given } = options;
  const base = given ? [...builtinExtensions, ...given] : builtinExtensions;
  const context = {
    topology: planTopology(file),
    extensions: loadExtensions(file.extensions, directory, base),
    directory,
  };
  const problems = new Problems();
  const routers = planRouters(file, context, problems);
  const events = file.events
    .flatMap(
      (raw, i) => problems.attempt(() => planEvent(raw, ['events', i], context.topology)) ?? [],
    )
    .sort((a, b) => a.at - b.at);
  const expectations = file.expect.flatMap(
    (given, i) => problems.attempt(() => planExpectation(given, ['expect', i], context)) ?? [],
  );

  const latest = new Map(routers);
  let end = 0;
  for (const event of events) {
    end = Math.max(end, event.at + (event.kind === 'send' ? event.for : 0));
    if (event.at > (file.duration ?? Infinity)) {
      problems.add([...event.path, 'at'], `is past the lab's duration, ${file.duration! / 1000}s`);
    }
    if (event.kind !== 'configure') continue;
    const current = latest.get(event.configure);
    if (current) {
      problems.attempt(() => latest.set(event.configure, reconfigured(current, event, context)));
    }
  }
  problems.throwIfAny();
  const { title, description, seed, igpDelay: igpDelayMs } = file;
  const durationMs = file.duration ?? end + SETTLE_MS;
  return {
    ...context,
    title,
    description,
    seed,
    durationMs,
    igpDelayMs,
    topologyHidden: file.topology === 'hidden',
    forbid: file.forbid,
    routers,
    events,
    expectations,
  };
}

/** Checks a lab file. Errors name the file and the line. */
export const planSource = (file: SourceFile, options?: PlanOptions): LabPlan =>
  expectKind(file, 'lab').parse((value) =>
    planLab(value, { directory: dirname(file.name), ...options }),
  );

export const loadLab = (path: string, options?: PlanOptions): LabPlan =>
  planSource(SourceFile.read(path), options);

export const parseLab = (text: string, options?: PlanOptions): LabPlan =>
  planSource(new SourceFile('lab', text), options);
