import type { Machine } from '../../../../core/machine';
import type { DfElection } from '../../../../wire/pim/messages';
import type { AssertMetric } from '../../assert/metric';
import type { Election } from './election';

export type DfState = 'offer' | 'lose' | 'win' | 'backoff';

export type DfEvent =
  | 'betterWinner'
  | 'betterBackoff'
  | 'betterOffer'
  | 'backoffForUs'
  | 'passForUs'
  | 'worseWinner'
  | 'worseOffer'
  | 'timerRepeat'
  | 'timerDone'
  | 'timerDoneNoPath'
  | 'timerDoneUnheard'
  | 'routesMoved'
  | 'metricWorse'
  | 'metricBeatsRival'
  | 'pathLost'
  | 'rivalFailed'
  | 'dfFailed'
  | 'dfSuspect';

export interface DfContext {
  readonly election: Election;
  readonly message?: DfElection;
  /** The sender of the message, with its metric. */
  readonly sender?: AssertMetric;
  /** "Sender or Target": the router that the message says is the DF. */
  readonly named?: AssertMetric;
}

type Action = (context: DfContext) => void;

const setDf: Action = ({ election, named }) => void (election.df = named);
const setDfToSender: Action = ({ election, sender }) => void (election.df = sender);
const setDfToBest: Action = ({ election }) => void (election.df = election.best);
const clearDf: Action = ({ election }) => void (election.df = undefined);
const stopTimer: Action = ({ election }) => election.timer.stop();
const sendWinner: Action = ({ election }) => election.send('winner');
const sendHello: Action = ({ election }) => election.link.hellos.probe();
const sendPass: Action = ({ election }) => election.send('pass');

/** DFT = OPlow; MC = 0 */
const restart: Action = ({ election }) => election.restart(election.opLow);
/** DFT ?= OPlow; MC = 0 */
const hasten: Action = ({ election }) => {
  const { timer, opLow } = election;
  election.restart(timer.running ? Math.min(timer.remaining, opLow) : opLow);
};
/** DFT = OPhigh; MC = 0 */
const defer: Action = ({ election }) => election.restart(election.opHigh);
/** DFT = BOperiod + OPlow; MC = 0, with the period that the DF asks for. */
const holdOff: Action = ({ election, message }) =>
  election.restart(message!.interval! + election.opLow);

const repeat =
  (subtype: 'offer' | 'winner'): Action =>
  ({ election }) => {
    election.send(subtype);
    election.count++;
    election.timer.start(election.opLow);
  };

const backOff: Action = ({ election, sender }) => {
  election.best = sender;
  election.send('backoff');
  election.timer.start(election.timers.dfBackoffPeriod);
};

/** The cells that Win and Backoff have in common. */
const asDf: Machine<DfState, DfEvent, DfContext>['win'] = {
  betterWinner: ['lose', setDf, stopTimer],
  betterBackoff: ['lose', setDf, stopTimer],
  betterOffer: ['backoff', backOff],
  backoffForUs: ['offer', setDfToSender, restart],
  passForUs: ['offer', setDfToSender, restart],
  worseWinner: ['offer', setDf, restart],
  pathLost: ['offer', clearDf, restart],
};

/** RFC 5015 Figure 3. `betterWinner` is its "Pass / Win", and `worseWinner` takes in Backoff too. */
export const dfMachine: Machine<DfState, DfEvent, DfContext> = {
  offer: {
    betterWinner: ['lose', setDf, stopTimer],
    betterBackoff: ['offer', holdOff],
    betterOffer: ['offer', defer],
    backoffForUs: ['offer', holdOff],
    passForUs: ['win', stopTimer],
    worseWinner: ['offer', setDf, hasten],
    worseOffer: ['offer', hasten],
    timerRepeat: ['offer', repeat('offer')],
    timerDone: ['win', sendWinner],
    timerDoneNoPath: ['lose', clearDf],
    // Our frames do not reach the DF, so to win would make two. We try again at its next Winner.
    timerDoneUnheard: ['lose', sendHello],
    metricWorse: ['offer', hasten],
    pathLost: ['offer', hasten],
    dfFailed: ['offer', clearDf],
  },
  lose: {
    betterWinner: ['lose', setDf],
    betterBackoff: ['lose', setDf],
    betterOffer: ['offer', defer],
    backoffForUs: ['offer', setDfToSender, restart],
    passForUs: ['offer', setDfToSender, restart],
    worseWinner: ['offer', setDf, restart],
    worseOffer: ['offer', restart],
    dfFailed: ['offer', clearDf, restart],
    // §3.5.2.6: a route that turns away from the DF may mean that it has died.
    dfSuspect: ['offer', restart],
    metricBeatsRival: ['offer', restart],
  },
  win: {
    ...asDf,
    worseOffer: ['win', sendWinner],
    metricWorse: ['win', restart],
    // A router that we no longer hear may be about to take us for dead.
    routesMoved: ['win', restart],
    timerRepeat: ['win', repeat('winner')],
  },
  backoff: {
    ...asDf,
    worseOffer: ['win', sendWinner, stopTimer],
    metricBeatsRival: ['win', stopTimer],
    // A Pass to a router that has gone would leave the link with no DF.
    rivalFailed: ['win', sendWinner, stopTimer],
    timerDone: ['lose', sendPass, setDfToBest],
  },
};
