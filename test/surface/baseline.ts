import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const BASELINE = join(__dirname, 'baseline.txt');

export const readBaseline = () => readFileSync(BASELINE, 'utf8').split(/\r?\n/).filter(Boolean);
