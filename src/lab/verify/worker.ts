import { parentPort, workerData } from 'node:worker_threads';
import { type Job, perform } from './crew';
import { type Brief, Trials } from './trial';

// One of `verify`'s threads. What it throws reaches the main one as an error event.

const brief = workerData as Brief;
const trials = new Trials(brief, { directory: brief.directory });
parentPort!.on('message', (job: Job) => {
  void perform(trials, job).then((result) => parentPort!.postMessage(result));
});
