import {
  describeWithPromtool,
  panelQueries,
  promtool,
  rules,
  scraped,
  testRules,
  unknownNames,
} from './monitoring';
import { PAGE, sections } from './page';

/** Values a minute apart, in promtool's notation, for series of the router `core`. */
type Series = Record<string, string>;

const FLOW = 'source="198.18.1.9",group="232.1.1.1"';
const RED = 'interface="red"';
const alarm = (name: string) => `p4pim_watch_flow_alarm{${FLOW},alarm="${name}"}`;
const LOST = `p4pim_watch_lost_total{${FLOW},${RED}}`;
const UP = `p4pim_interface_up{${RED}}`;
const DRAINED = `p4pim_interface_drained{${RED}}`;
const SHUTDOWN = `p4pim_interface_shutdown{${RED}}`;
const NEIGHBORS = `p4pim_neighbors{${RED},family="4"}`;
const WAITING = 'p4pim_table_waiting{table="routes"}';
const FAILED = 'p4pim_extension_failed{extension="mofrr"}';
const table = (entries: number, name = 'routes') => ({
  [`p4pim_table_entries{table="${name}"}`]: `${entries}x20`,
  [`p4pim_table_capacity{table="${name}"}`]: '100x20',
});
const pair = (active: string, standby: string) => ({
  'p4pim_primary{instance="a"}': active,
  'p4pim_primary{instance="b"}': standby,
});

/** At the time `at`, the alert fires for the first set of series, and for none of the others. */
const CASES: Record<string, [at: string, fires: Series, ...quiet: Series[]]> = {
  P4pimDown: [
    '3m',
    { 'up{job="p4pim"}': '1 1 0 0' },
    { 'up{job="p4pim"}': '1 0 1 0' },
    { 'up{job="other"}': '0x3' },
  ],
  P4pimNoPrimary: ['3m', pair('1 1 0 0', '0x3'), pair('1x3', '0x3'), pair('1 0 0 0', '0 0 1 1')],
  P4pimInterfaceDown: [
    '3m',
    { [UP]: '0x3', [DRAINED]: '0x3', [SHUTDOWN]: '0x3' },
    { [UP]: '1x3' },
    { [UP]: '0x3', [DRAINED]: '1x3' },
    { [UP]: '0x3', [SHUTDOWN]: '1x3' },
  ],
  P4pimNeighborLost: [
    '3m',
    { [NEIGHBORS]: '2 1 1 1', [DRAINED]: '0x3' },
    { [NEIGHBORS]: '0x3' },
    { [NEIGHBORS]: '2 1 1 2' },
    { [NEIGHBORS]: '2 1 1 1', [DRAINED]: '1x3' },
  ],
  P4pimLeftDrained: ['4h', { [DRAINED]: '1x240' }, { [DRAINED]: '0x60 1x180' }],
  P4pimReloadFailed: ['6m', { p4pim_reload_failed: '1x6' }, { p4pim_reload_failed: '1x3 0x3' }],
  P4pimTableFull: ['3m', { [WAITING]: '0 0 5 5' }, { [WAITING]: '0 5 0 5' }],
  P4pimTableNearlyFull: ['15m', table(91), table(90), table(100, 'clone_sessions')],
  P4pimPipelineOutdated: [
    '1d',
    { p4pim_pipeline_adopted: '1x1440' },
    { p4pim_pipeline_adopted: '0x60 1x1380' },
  ],
  P4pimExtensionFailed: ['1m', { [FAILED]: '0 1' }, { [FAILED]: '0 0' }],
  P4pimFlowSilent: [
    '1m',
    { [alarm('silent')]: '0 1' },
    { [alarm('silent')]: '1 0', [alarm('slow')]: '0 1' },
  ],
  P4pimFlowSlow: ['2m', { [alarm('slow')]: '0 1 1' }, { [alarm('slow')]: '0 0 1' }],
  P4pimFlowLosing: ['3m', { [LOST]: '7 7 8 8' }, { [LOST]: '7x3' }, { [LOST]: '7 7 0 0' }],
  P4pimFlowUnprotected: [
    '2m',
    { [alarm('unprotected')]: '0 1 1' },
    { [alarm('unprotected')]: '1 0 1' },
  ],
};

const ofCore = (series: string) =>
  series.includes('{') ? series.replace('{', '{router="core",') : `${series}{router="core"}`;

test('each alert has a case here, and leads to its own section of the runbook', () => {
  const names = rules.map(({ alert }) => alert);
  expect(Object.keys(CASES)).toEqual(names);
  expect([...sections.keys()].filter((title) => title.startsWith('P4pim'))).toEqual(names);
  for (const { alert, annotations } of rules)
    expect(annotations.runbook).toBe(`docs/operating/runbook.md#${alert.toLowerCase()}`);
});

test('a query that names an unknown metric, label or value is noticed', () => {
  const samples = scraped('p4pim_dr{family="4"} 1', 'core');
  const unknown = (expr: string, caption = '') => unknownNames({ expr, caption }, samples);
  expect(unknown('max by (family) (rate(p4pim_dr{family="4"}[5m]))', '{{router}}')).toEqual([]);
  expect(unknown('p4pim_dr unless p4pim_df > 0')).toEqual(['p4pim_df']);
  expect(unknown('p4pim_dr{family="5"}')).toEqual(['p4pim_dr{family="5"}']);
  expect(unknown('sum by (port) (p4pim_dr)', '{{ $labels.vlan }}')).toHaveLength(2);
});

describeWithPromtool('the rules and the dashboard', () => {
  test('the rules are valid', () => {
    expect(promtool('check rules --lint-fatal alerts.yml')).toContain(`${rules.length} rules`);
  });

  test("the runbook's Prometheus settings are valid", () => {
    const files = { 'prometheus.yml': /```yaml\n(.*?)```/s.exec(PAGE)![1], 'api.token': 'token' };
    expect(promtool('check config prometheus.yml', files)).toContain('SUCCESS');
  });

  test('each alert fires when it should, and not otherwise', () => {
    const tests = Object.entries(CASES).flatMap(([alert, [at, ...cases]]) =>
      cases.map((series, i) => ({
        name: `${alert} ${i}`,
        interval: '1m',
        input_series: Object.entries(series).map(([name, values]) => ({
          series: ofCore(name),
          values,
        })),
        promql_expr_test: [
          {
            expr: `count by (router) (ALERTS{alertname="${alert}",alertstate="firing"})`,
            eval_time: at,
            exp_samples: i === 0 ? [{ labels: '{router="core"}', value: 1 }] : [],
          },
        ],
      })),
    );
    expect(testRules(tests)).toContain('SUCCESS');
  });

  test("the dashboard's queries parse", () => {
    const records = panelQueries.map(({ expr }, i) => ({ record: `query${i}`, expr }));
    const files = { 'queries.yml': { groups: [{ name: 'dashboard', rules: records }] } };
    expect(promtool('check rules queries.yml', files)).toContain(`${records.length} rules`);
  });
});
