import { familyOf } from '../../core/address';
import { InputError } from '../../core/errors';
import type { Router } from '../../router/router';
import { checkSelection } from '../show';
import type { Diagnosis, Question, Step, Subject } from './diagnosis';
import { checkForwarder, checkReceivers, wanted } from './downstream';
import { linkNotes } from './links';
import { stateNotes } from './notes';
import { checkOutputs, outputNotes, unconfirmedOutputs } from './output';
import { MOST_FLOWS, type Sample, WINDOW_MS, sample } from './sample';
import { checkEntry, checkSwitch, checkTraffic } from './traffic';
import { checkPath, checkRegister, checkSenderBranch, isFirstHop } from './upstream';

/** Each check runs only if all before it have passed, and relies on that. */
function* chain(subject: Subject, traffic: Sample): Generator<Step> {
  yield checkSwitch(subject);
  const receivers = checkReceivers(subject);
  const unasked = receivers.cause === 'no-receivers' && subject.interface === undefined;
  if (unasked && isFirstHop(subject)) {
    yield* checkRegister(subject, (traffic.flows.get(subject.source)?.ttlExpired ?? 0) > 0);
  }
  if (unasked && subject.router.pim.modes.of(subject.group).sendsUpstream)
    yield* checkSenderBranch(subject);
  yield receivers;
  yield checkForwarder(subject);
  yield* checkPath(subject);
  yield checkEntry(subject);
  yield checkTraffic(subject, traffic);
  yield* checkOutputs(subject, traffic);
}

function subjectOf(router: Router, question: Question): Subject {
  const known = router.pim.tib.groups.get(question.group);
  const star = known?.mode.sharedTree ? known.star : undefined;
  const sg = question.source && known?.mode.sourceTrees ? known.get(question.source) : undefined;
  return { ...question, router, sg, star, tree: sg?.entry ? sg : (star ?? sg) };
}

function diagnoseOne(subject: Subject, traffic: Sample): Diagnosis {
  const { router, group, source } = subject;
  const steps: Step[] = [];
  for (const step of chain(subject, traffic)) {
    steps.push(step);
    if (!step.ok) break;
  }
  const { ok: flowing, cause = null } = steps.at(-1)!;
  const unconfirmed = flowing ? unconfirmedOutputs(subject, traffic) : [];
  const notes = [
    ...unconfirmed.map(
      (name) =>
        `only a static join asks for it on ${name}, and no frame has come from that port: check that the switch has it, or set interfaces.${name}.device`,
    ),
    ...(flowing ? outputNotes(subject, traffic) : []),
    ...linkNotes(subject, cause),
    ...stateNotes(subject),
    ...router.extensions.explain({ source, group }),
  ];
  return {
    router: router.config.name,
    group,
    source: source ?? null,
    flowing,
    cause,
    steps,
    ...(unconfirmed.length > 0 && { unconfirmed }),
    notes,
  };
}

/** With no source given, and no any-source receiver, it picks a source: a broken one, if any is. */
export function diagnose(router: Router, question: Question, traffic: Sample): Diagnosis {
  const subject = subjectOf(router, question);
  if (question.source !== undefined || !wanted(subject).isEmpty)
    return diagnoseOne(subject, traffic);
  const known = [...(router.pim.tib.groups.get(question.group)?.sources() ?? [])];
  const subjects = known
    .slice(0, MOST_FLOWS - 1)
    .map(({ source }) => subjectOf(router, { ...question, source }));
  const joined = subjects.filter((each) => !wanted(each).isEmpty);
  const answers = (joined.length > 0 ? joined : subjects).map((each) => diagnoseOne(each, traffic));
  return answers.find(({ flowing }) => !flowing) ?? answers[0] ?? diagnoseOne(subject, traffic);
}

/** Says why a flow does or does not pass this router. Watches its counters for `windowMs`. */
export async function why(
  router: Router,
  question: Question,
  windowMs: number = WINDOW_MS,
): Promise<Diagnosis> {
  checkSelection(router, 'why', question, ['group', 'source', 'interface']);
  if (question.source !== undefined && familyOf(question.source) !== familyOf(question.group)) {
    throw new InputError('expected a source in the address family of the group');
  }
  const traffic = await sample(router, question, windowMs, (ms) => router.clock.sleep(ms));
  return diagnose(router, question, traffic);
}
