/** A program that sends a bounded flood out of one interface: `flooder NAME ROUNDS TARGETS-JSON`. */
import { setTimeout as sleep } from 'node:timers/promises';
import { openPort } from '../../src/system/linux';
import { type FloodTarget, floodRound } from '../production/flood-frames';

const ROUNDS_AT_ONCE = 10;
const PAUSE_MS = 20;

async function flood(name: string, rounds: number, targets: FloodTarget[]): Promise<void> {
  const port = openPort(name, { receive() {} });
  for (let round = 0; round < rounds; round++) {
    for (const target of targets) for (const frame of floodRound(target, round)) port.send(frame);
    if (round % ROUNDS_AT_ONCE === 0) await sleep(PAUSE_MS);
  }
  port.close();
}

const [name, rounds, targets] = process.argv.slice(2);
void flood(name!, Number(rounds), JSON.parse(targets!));
