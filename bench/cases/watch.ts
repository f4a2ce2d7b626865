import type { Case, Figures } from '../case';
import { dataFrame, groupOf, range } from '../support/frames';
import { Testbed, builtinDevice } from '../support/testbed';
import { sleep } from '../support/time';

const PPS = 10;

interface Load {
  readonly watched: boolean;
  /** Whether every flow loses packets, so that all of its counters must be read each time. */
  readonly lossy?: boolean;
}

function rtpFrame(channel: number, sequence: number): Uint8Array {
  const data = new Uint8Array(100);
  data.set([0x80, 96, sequence >> 8, sequence & 0xff]);
  return dataFrame('red', channel, undefined, data);
}

/** The controller's CPU time while the first 1,024 channels carry RTP. No Join is due meanwhile. */
async function carry({ watched, lossy }: Load, tiny: boolean): Promise<Figures> {
  const [channels, flowBits, seconds] = tiny ? [200, 4, 2] : [100_000, 10, 20];
  const flows = range(2 ** flowBits);
  const watch = watched ? [{ groups: `${groupOf(0)}/${32 - flowBits}`, rtp: true }] : [];
  const testbed = await Testbed.start(builtinDevice, { settings: { watch } });
  const { neighbors, controller } = testbed;
  await testbed.prepare(channels)();
  let sequence = 0;
  const send = async (rounds: number): Promise<void> => {
    const start = performance.now();
    for (let round = 1; round <= rounds; round++) {
      sequence += lossy && round % 4 === 0 ? 2 : 1;
      for (const channel of flows) neighbors.send('red', rtpFrame(channel, sequence));
      await sleep(Math.max(0, start + (1000 * round) / PPS - performance.now()));
    }
  };
  await send((seconds * PPS) / 2);
  const before = await controller.ask('collect');
  const start = performance.now();
  await send(seconds * PPS);
  const cpuMs = (await controller.ask('usage')).cpuMs - before.cpuMs;
  const wallMs = performance.now() - start;
  if (watched) {
    // A router that had stopped looking would be cheap.
    const seen = controller.events.length;
    await sleep(2000);
    if (!controller.events.slice(seen).includes('flow-silent-alarm'))
      throw new Error('no alarm was raised within 2s of the flows stopping');
    if (controller.events.includes('flow-losing-alarm') !== !!lossy)
      throw new Error(
        lossy ? 'the loss raised no alarm' : 'loss was reported where there was none',
      );
  }
  return { wallMs, cpuMs, corePercent: (100 * cpuMs) / wallMs };
}

export const watch: Case = {
  name: 'watch',
  variants: {
    unwatched: { measure: (tiny) => carry({ watched: false }, tiny) },
    watched: { measure: (tiny) => carry({ watched: true }, tiny) },
    lossy: { measure: (tiny) => carry({ watched: true, lossy: true }, tiny) },
  },
  targets: [{ what: 'Percent of a core', value: 'watched.corePercent', atMost: 5 }],
};
