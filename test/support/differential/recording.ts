import { createHash } from 'node:crypto';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Scenario } from './scenario';

export const RECORD_COMMAND = 'P4PIM_RECORD=1 npm run test:bmv2 -- differential';

const fileOf = ({ name }: Scenario) =>
  join(__dirname, `../../switches/builtin/recordings/${name}.txt`);

/** One line: error codes as they are, and frames and entities as their count and a hash. */
export function abridge(answer: string[]): string {
  if (answer.length === 0) return '-';
  if (answer.length === 1 && /^(ok|error|config)/.test(answer[0]!)) return answer[0]!;
  return `${answer.length} ${createHash('sha256').update(answer.join()).digest('base64url').slice(0, 8)}`;
}

export function saveRecording(scenario: Scenario, answers: string[][]) {
  writeFileSync(fileOf(scenario), [scenario.fingerprint, ...answers.map(abridge), ''].join('\n'));
}

export function loadRecording(scenario: Scenario): string[] {
  const [fingerprint, ...answers] = readFileSync(fileOf(scenario), 'utf8').trimEnd().split('\n');
  if (fingerprint === scenario.fingerprint) return answers;
  throw new Error(
    `The recording of BMv2 is stale: the ${scenario.name} program or its scenario has changed. ` +
      `With simple_switch_grpc on PATH, run: ${RECORD_COMMAND}`,
  );
}

/** The first few steps at which two lists of answers differ. */
export function differences<T>(scenario: Scenario, bmv2: T[], builtin: T[]) {
  const differing = scenario.steps.flatMap(({ label, bytes }, step) => {
    if (JSON.stringify(bmv2[step]) === JSON.stringify(builtin[step])) return [];
    const sent = Buffer.from(bytes.subarray(0, 200)).toString('hex');
    return [{ step, label, sent, bmv2: bmv2[step], builtin: builtin[step] }];
  });
  return differing.slice(0, 5);
}
