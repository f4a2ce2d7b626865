import { spawnSync } from 'node:child_process';
import { copyFileSync, mkdtempSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { parse } from 'yaml';
import { describeIf } from '../support/describe-if';

const deployed = (name: string) => join(__dirname, '../../deploy', name);

export const rules: any[] = parse(readFileSync(deployed('alerts.yml'), 'utf8')).groups.flatMap(
  (group: any) => group.rules,
);
const dashboard = JSON.parse(readFileSync(deployed('grafana.json'), 'utf8'));

/** A query, and the text whose template names labels of its result. */
interface Query {
  expr: string;
  caption: string;
}

/** The dashboard's queries, as Grafana would send them. */
export const panelQueries: Query[] = [
  ...dashboard.panels
    .flatMap((panel: any) => panel.targets)
    .map(({ expr, legendFormat = '' }: any) => ({
      expr: expr.replaceAll('$router', '.+').replaceAll('$__rate_interval', '1m'),
      caption: legendFormat,
    })),
  ...dashboard.templating.list
    .filter(({ type }: any) => type === 'query')
    .map(({ query }: any) => {
      const [, expr, label] = /^label_values\((.*), (\w+)\)$/.exec(query)!;
      return { expr, caption: `{{${label}}}` };
    }),
];

export const ruleQueries: Query[] = rules.map(({ expr, annotations }) => ({
  expr,
  caption: annotations.summary,
}));

export const describeWithPromtool = (name: string, body: () => void) =>
  describeIf(!spawnSync('promtool', ['--version']).error, 'promtool', name, body);

/** Runs promtool in a folder with alerts.yml and `files`, and throws its complaint if it has one. */
export function promtool(command: string, files: Record<string, string | object> = {}): string {
  const cwd = mkdtempSync(join(tmpdir(), 'p4pim-'));
  copyFileSync(deployed('alerts.yml'), join(cwd, 'alerts.yml'));
  for (const [name, content] of Object.entries(files))
    writeFileSync(join(cwd, name), typeof content === 'string' ? content : JSON.stringify(content));
  const { status, stdout, stderr } = spawnSync('promtool', command.split(' '), {
    cwd,
    encoding: 'utf8',
  });
  rmSync(cwd, { recursive: true });
  if (status !== 0) throw new Error(stdout + stderr);
  return stdout;
}

export const testRules = (tests: object[], interval = '1m') =>
  promtool('test rules tests.yml', {
    'tests.yml': { rule_files: ['alerts.yml'], evaluation_interval: interval, tests },
  });

export interface Sample {
  name: string;
  labels: Record<string, string>;
  value: string;
}

const pairs = (text = '') => [...text.matchAll(/(\w+)(=~|!~|!=|=)"([^"]*)"/g)];

export const seriesOf = ({ name, labels }: Omit<Sample, 'value'>) =>
  `${name}{${Object.entries(labels).map(([key, text]) => `${key}="${text}"`)}}`;

/** What Prometheus stores after a scrape that is set up as the runbook says. */
export function scraped(text: string, router: string): Sample[] {
  const target = { job: 'p4pim', instance: `${router}:8559`, router };
  return [...`${text}\nup 1`.matchAll(/^(\w+)(?:\{(.*)\})? (\S+)$/gm)].map(
    ([, name, labels, value]) => ({
      name,
      labels: { ...Object.fromEntries(pairs(labels).map(([, key, , is]) => [key, is])), ...target },
      value,
    }),
  );
}

const GROUPING = /\b(?:by|without|on|ignoring) \(([^)]*)\)/g;
/** A name that is no function or operator, with its matchers. */
const SELECTOR = /\b(?!(?:and|or|unless|bool)\b)([a-z]\w*)\b(?!\s*\()(?:\{([^}]*)\})?/g;

/** The metrics, labels and label values that a query names, and that no sample has. */
export function unknownNames({ expr, caption }: Query, samples: Sample[]): string[] {
  const selectors = [...expr.replace(GROUPING, '').matchAll(SELECTOR)];
  const found = selectors.map(([, name, matchers]) =>
    samples.find(
      (sample) =>
        sample.name === name &&
        pairs(matchers).every(([, key, operator, is]) =>
          operator === '=' ? sample.labels[key] === is : key in sample.labels,
        ),
    ),
  );
  const labels = [
    ...[...expr.matchAll(GROUPING)].flatMap(([, list]) => list.split(/, */)),
    ...[...caption.matchAll(/\{\{ ?(?:\$labels\.)?(\w+)/g)].map(([, label]) => label),
  ];
  // The result of an operator has the labels of its left side.
  return [
    ...selectors.filter((_, i) => !found[i]).map(([selector]) => selector),
    ...labels.filter((label) => !found[0]?.labels[label]).map((label) => `${label} in ${expr}`),
  ];
}
