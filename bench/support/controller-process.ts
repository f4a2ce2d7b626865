// A router as `p4pim run` starts it, which also tells its parent what it has used.
import { startRouter } from '../../src/index';
import { cpuMs } from './time';

export interface Usage {
  readonly cpuMs: number;
  /** The heap in use, and buffers outside it. */
  readonly liveBytes: number;
  readonly residentBytes: number;
}

export type Question = 'usage' | 'collect';
export type Answer = { readonly usage: Usage } | { readonly event: string };

/** The callback takes the error of an event that comes just as the parent hangs up. */
const tell = (answer: Answer): void => void process.send!(answer, () => {});

process.on('disconnect', () => process.exit());
process.on('message', (question: Question) => {
  // The second collection frees the buffers that the first found.
  if (question === 'collect') for (let i = 0; i < 2; i++) global.gc!();
  const { heapUsed, external, rss } = process.memoryUsage();
  tell({ usage: { cpuMs: cpuMs(), liveBytes: heapUsed + external, residentBytes: rss } });
});
void startRouter(process.argv[2]!).then((router) =>
  router.onEvent(({ type }) => tell({ event: type })),
);
