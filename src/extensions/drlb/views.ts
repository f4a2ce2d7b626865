import type { FlowView, Json, ViewDefinition } from '../api';
import type { Duties } from './duties';
import type { Lan } from './lan';
import type { Api } from './settings';

type Row = Readonly<Record<string, Json>>;

const columns = (titles: Record<string, string>): ViewDefinition['columns'] =>
  Object.entries(titles).map(([key, title]) => ({ key, title }));

export const VIEWS: readonly ViewDefinition[] = [
  {
    name: 'drlb',
    description: 'The routers that share each LAN, and the last change among them',
    columns: columns({
      interface: 'Interface',
      address: 'Listed as',
      dr: 'DR',
      candidates: 'Candidates',
      ours: 'Ours',
      handingOver: 'Handing over',
      flows: 'Flows',
      unable: 'Cannot serve',
      changedAt: 'Last change',
      cause: 'Cause',
    }),
  },
  {
    name: 'gdr',
    description: 'The router that forwards each flow to a shared LAN',
    columns: columns({
      interface: 'Interface',
      source: 'Source',
      group: 'Group',
      gdr: 'GDR',
      role: 'Our role',
    }),
  },
];

export const flowsOn = (api: Api, { link }: Lan): FlowView[] =>
  [...api.flows()].filter((flow) => flow.family === link.family && flow.members.has(link.id));

export function lanRow(lan: Lan, flows: readonly FlowView[], duties: Duties): Row {
  const { link, list, switchovers } = lan;
  const roles = flows.map((flow) => duties.role(flow, lan));
  return {
    interface: link.name,
    family: link.family,
    address: lan.self,
    dr: link.dr,
    candidates: list?.candidates ?? [],
    groupMask: list?.groupMask,
    sourceMask: list?.sourceMask,
    rpMask: list?.rpMask,
    ours: roles.filter((role) => role === 'gdr').length,
    handingOver: roles.filter((role) => role === 'handing-over').length,
    flows: flows.length,
    unable: lan.deputies.describe(),
    changedAt: switchovers.at(-1)?.time,
    cause: switchovers.at(-1)?.cause,
    switchovers: [...switchovers],
  };
}

export const flowRow = (lan: Lan, flow: FlowView, duties: Duties): Row => ({
  interface: lan.link.name,
  source: flow.source ?? '*',
  group: flow.group,
  gdr: lan.gdr(flow) ?? lan.link.dr,
  role: duties.role(flow, lan),
});
