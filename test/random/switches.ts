import type { Lab } from '../../src/lab';
import { P4RuntimeClient } from '../../src/p4runtime';
import { bundledProgram } from '../../src/pipeline/program';
import { type SwitchState, addressValue } from './evidence';
import { type Scenario, linksOf } from './scenario';

const FLOW_TABLE = /^(any_)?source_groups_/;
const MOFRR_TABLE = /^mofrr_(sources|groups)_/;
const PER_FLOW_TABLE = /^((any_)?source_groups_|register_tunnels|mofrr_(sources|groups)_)/;

async function readSwitch(lab: Lab, scenario: Scenario, router: string, all: boolean) {
  const transport = lab.router(router).switch!.connect();
  const pipeline = bundledProgram();
  const client = new P4RuntimeClient({ transport, deviceId: 1, clock: lab.clock, pipeline });
  const names = new Map<bigint, string>();
  for (const { address, family, senders } of scenario.groups) {
    names.set(addressValue(address), address);
    for (const host of senders) names.set(addressValue(lab.address(host, family)), host);
  }
  const nameOf = (value: unknown) => names.get(BigInt(value as bigint))!;
  const read = async (which: RegExp) => {
    const tables = client.p4info.tables.all.filter(({ alias }) => which.test(alias));
    return (await Promise.all(tables.map(({ name }) => client.readTable(name)))).flat();
  };

  const links = linksOf(scenario, router);
  const ports = await read(/^input_interfaces$/);
  const linkOf = new Map(ports.map((row) => [row.params!.iif, links[Number(row.match!.port) - 1]]));
  const pairs = await read(MOFRR_TABLE);
  const entries = (await read(FLOW_TABLE)).map(({ match, params }) => ({
    sender: match!.source === undefined ? undefined : nameOf(match!.source),
    group: nameOf(match!.group),
    incoming: linkOf.get(params!.iif),
    protectedBy: pairs
      .filter((pair) => pair.match!.group === match!.group && pair.match!.source === match!.source)
      .flatMap((pair) => [linkOf.get(pair.params!.a)!, linkOf.get(pair.params!.b)!]),
  }));
  const perFlowState: string[] = [];
  if (all) {
    perFlowState.push(...(await read(PER_FLOW_TABLE)).map(({ table }) => `a row of ${table}`));
    const ofRanges = (await read(/^group_ranges_/)).map(({ params }) => params?.group_id);
    for (const { multicastGroup } of await client.readMulticastGroups())
      if (!ofRanges.includes(multicastGroup)) perFlowState.push('a multicast group');
  }
  client.close();
  return [router, { entries, perFlowState }] as [string, SwitchState];
}

/** Reads the switches over P4Runtime, by a connection of its own. `all` adds `perFlowState`. */
export async function readSwitches(lab: Lab, scenario: Scenario, routers: string[], all = false) {
  let done = false;
  const reads = Promise.all(routers.map((router) => readSwitch(lab, scenario, router, all)));
  reads.then(
    () => (done = true),
    () => (done = true),
  );
  while (!done) await lab.runFor(1);
  return new Map(await reads);
}
