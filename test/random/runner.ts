import { Lab } from '../../src/lab';
import { checkNothingLeft, checkPackets } from './check';
import { FLIGHT, checkConvergence } from './convergence';
import { Dice } from './dice';
import { Recorder, dataOf } from './evidence';
import { type Scenario, labFile } from './scenario';
import { StormGuard } from './storms';
import { readSwitches } from './switches';
import { World } from './world';

/** How long the links are watched for messages at the end: longer than every refresh period. */
const LAST_WATCH = 20;

/** Runs a scenario up to its first round with lasting faults, and returns all that it found. */
export async function faultsOf(scenario: Scenario, prepare?: (lab: Lab) => void) {
  const faults: string[] = [];
  /** These have passed by the time the network settles, so the run goes on. */
  const passing: string[] = [];
  const error = (message: string, fields?: object) =>
    void faults.push(`logged: ${message} ${JSON.stringify(fields)}`);
  const lab = Lab.fromObject(labFile(scenario), {
    log: { error, warn() {}, info() {}, debug() {} },
  });
  const until = (seconds: number) => lab.runUntil(seconds * 1000);
  const links = Object.keys(scenario.links).map((name) => lab.link(name));
  const dice = Dice.seeded(scenario.seed).fork('loss');

  const storms = new StormGuard(scenario, faults);
  for (const link of links) link.dropIf((frame) => storms.refuses(frame));

  const recorder = new Recorder(scenario.groups.map(({ address }) => address));
  for (const link of links) link.tap((frame) => recorder.hear(frame));

  try {
    prepare?.(lab);
    for (const round of scenario.rounds) {
      const { calm, settled, to } = round;
      const filters = links.map((link) =>
        link.dropIf(({ bytes }) => !dataOf(bytes) && dice.chance(scenario.controlLoss)),
      );
      await until(calm);
      for (const remove of filters) remove();
      await until(to + FLIGHT);
      const world = new World(scenario, calm);
      const switches = await readSwitches(lab, scenario, world.routers);
      faults.push(...checkPackets(world, switches, recorder.sent(settled, to)));
      if (faults.length > 0) return [...passing, ...faults];
      passing.push(...checkConvergence(scenario, round, recorder.sent(round.from, settled)));
    }
    await until(scenario.end - LAST_WATCH);
    const earlier = recorder.treeMessages.length;
    await until(scenario.end);
    const treeMessages = recorder.treeMessages.slice(earlier);
    const { routers } = new World(scenario, scenario.end);
    const switches = await readSwitches(lab, scenario, routers, true);
    faults.push(...checkNothingLeft(switches, treeMessages));
    for (const router of routers) {
      for (const group of lab.router(router).controller!.pim.tib.groups.keys())
        faults.push(`left over: the controller of ${router} holds ${group}`);
    }
    return [...passing, ...faults];
  } finally {
    await lab.close();
  }
}
