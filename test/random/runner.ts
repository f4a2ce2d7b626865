import { Lab } from '../../src/lab';
import { checkNothingLeft, checkPackets } from './check';
import { Dice } from './dice';
import { Recorder, dataOf } from './evidence';
import { type Scenario, labFile } from './scenario';
import { StormGuard } from './storms';
import { readSwitches } from './switches';
import { World } from './world';

/** Longer than any packet is on its way. */
const FLIGHT = 0.9;
/** How long the links are watched for messages at the end: longer than every refresh period. */
const LAST_WATCH = 20;

/** Runs a scenario up to its first round with faults, and returns those. */
export async function faultsOf(scenario: Scenario, prepare?: (lab: Lab) => void) {
  const faults: string[] = [];
  const error = (message: string, fields?: object) =>
    void faults.push(`logged: ${message} ${JSON.stringify(fields)}`);
  const lab = Lab.fromObject(labFile(scenario), {
    log: { error, warn() {}, info() {}, debug() {} },
  });
  const until = (seconds: number) => lab.runUntil(seconds * 1000);
  const links = Object.keys(scenario.links).map((name) => lab.link(name));
  const dice = Dice.seeded(scenario.seed).fork('loss');
  const record = async (seconds: number) => {
    const recorder = new Recorder(scenario.groups.map(({ address }) => address));
    const taps = links.map((link) => link.tap((frame) => recorder.hear(frame)));
    await until(seconds);
    for (const untap of taps) untap();
    return recorder;
  };

  const storms = new StormGuard(scenario, faults);
  for (const link of links) link.dropIf((frame) => storms.refuses(frame));

  try {
    prepare?.(lab);
    for (const { calm, settled, to } of scenario.rounds) {
      const filters = links.map((link) =>
        link.dropIf(({ bytes }) => !dataOf(bytes) && dice.chance(scenario.controlLoss)),
      );
      await until(calm);
      for (const remove of filters) remove();
      await until(settled - FLIGHT);
      const recorded = [...(await record(to + FLIGHT)).packets.values()];
      const packets = recorded.filter(({ sentAt }) => sentAt >= settled && sentAt <= to);
      const world = new World(scenario, calm);
      const switches = await readSwitches(lab, scenario, world.routers);
      faults.push(...checkPackets(world, switches, packets));
      if (faults.length > 0) return faults;
    }
    await until(scenario.end - LAST_WATCH);
    const { treeMessages } = await record(scenario.end);
    const { routers } = new World(scenario, scenario.end);
    const switches = await readSwitches(lab, scenario, routers, true);
    faults.push(...checkNothingLeft(switches, treeMessages));
    for (const router of routers) {
      for (const group of lab.router(router).controller!.pim.tib.groups.keys())
        faults.push(`left over: the controller of ${router} holds ${group}`);
    }
    return faults;
  } finally {
    await lab.close();
  }
}
