import { printableLines } from '../system/printable';

export function print(text: string): void {
  process.stdout.write(`${text}\n`);
}

export function printJson(value: unknown): void {
  print(printableLines(JSON.stringify(value, undefined, 2)));
}

const FLUSH_MS = 1000;

/** Runs a daemon to its end. After that, a log that nobody reads cannot keep the process alive. */
export async function exitAfter(daemon: Promise<void>): Promise<void> {
  try {
    await daemon;
  } finally {
    setTimeout(() => process.exit(), FLUSH_MS).unref();
  }
}
