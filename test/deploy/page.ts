import { readFileSync } from 'node:fs';
import { join } from 'node:path';

export const PAGE = readFileSync(join(__dirname, '../../docs/operating/runbook.md'), 'utf8');

export interface Command {
  router: string;
  line: string;
  /** The lines that the page shows under it. */
  expected: string[];
}

function commandsIn(text: string): Command[] {
  const commands: Command[] = [];
  for (const [, block] of text.matchAll(/```console\n(.*?)\s*```/gs)) {
    for (const shown of block.split('\n')) {
      const [, router, line] = /^ *(\w+)\$ (.*)/.exec(shown) ?? [];
      if (line) commands.push({ router, line, expected: [] });
      else commands.at(-1)!.expected.push(shown);
    }
  }
  return commands;
}

/** Each heading's numbered steps, and the commands of each step. */
export const sections = new Map(
  PAGE.split(/^#+ /m).map((text) => [
    text.split('\n')[0],
    text
      .split(/^\d+\. /m)
      .slice(1)
      .map(commandsIn),
  ]),
);

const squeezed = (line: string) => line.trim().replace(/ +/g, ' ');

/** Whether the output has the expected lines in order. `…` is any text, and spacing is free. */
export function shows(output: string, expected: string[]): boolean {
  const lines = output.split('\n').map(squeezed);
  return expected.every((line) => {
    const pattern = squeezed(line)
      .replace(/[.*+?^${}()|[\]\\]/g, '\\$&')
      .replaceAll('…', '.*');
    const at = lines.findIndex((each) => new RegExp(`^${pattern}$`).test(each));
    lines.splice(0, at + 1);
    return at >= 0;
  });
}
