#!/usr/bin/env node
import { createProgram, report } from './program';

const program = createProgram();
const fail = (error: unknown): number => report(error, program.opts().logLevel === 'debug');

// A reader such as `head` may leave early, which is no failure of ours.
process.stdout.on('error', (error: NodeJS.ErrnoException) =>
  process.exit(error.code === 'EPIPE' ? process.exitCode : fail(error)),
);
// A router outlives whatever was reading its log.
process.stderr.on('error', () => {});
process.on('uncaughtException', (error) => process.exit(fail(error)));

program.parseAsync().catch((error: unknown) => {
  process.exitCode = fail(error);
});
