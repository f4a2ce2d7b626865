import type { Command } from 'commander';

export function register(program: Command): void {
  program
    .command('decode')
    .description('print the PIM, IGMP, MLD and BFD messages of a capture')
    .argument('<file>', 'a pcap or pcapng file, or - for standard input')
    .option('--json', 'print one JSON object for each message, one to a line')
    .action(async (file: string, options: { json?: boolean }) => {
      const { decodeFile } = await import('../../tools/decode/file.js');
      await decodeFile(file, options.json ?? false, process.stdout);
    });
}
