import { MODES as DRLB_MODES, sharedLan } from '../extensions/drlb/lan';
import { newLab } from '../support/lab';

export { sharedLan };
export const MODES = DRLB_MODES;
export type Mode = (typeof MODES)[number];

/** camera - head - {red, blue} - edge - tv. Red is the cheaper way, and the delays are the ways'. */
export const twoWays = ({ red = '2ms', blue = '2ms', all = {}, cost = 15 }) => ({
  routers: ['head', 'red', 'blue', 'edge'],
  'all-routers': { rp: [{ address: 'head' }], ...all },
  hosts: ['camera', 'tv'],
  links: {
    studio: { members: ['camera', 'head'] },
    'head-red': { members: ['head', 'red'], delay: red },
    'head-blue': { members: ['head', 'blue'], delay: blue, cost },
    'red-edge': { members: ['red', 'edge'], delay: '1ms' },
    'blue-edge': { members: ['blue', 'edge'], delay: '1ms' },
    lounge: { members: ['edge', 'tv'] },
  } as Record<string, object>,
});

/** A lab whose flows have run for a second, and go on for `seconds`. */
export async function flowing(file: object, mode: Mode, seconds: number, count = 2, pps = 100) {
  const lab = newLab({ ...file, forbid: 'loop' });
  await lab.runUntil('1s');
  lab.apply({ join: mode.group, host: 'tv', count, ...mode.from });
  await lab.runFor('1s');
  lab.apply({ send: mode.group, host: 'camera', count, pps, for: `${seconds + 1}s` });
  await lab.runFor('1003ms');
  return {
    lab,
    async play(event: object, wait: string) {
      lab.apply(event as never);
      await lab.runFor(wait);
    },
    /** Who sends on the links for the next 200ms. */
    async senders(...links: string[]) {
      const seen = new Set<string>();
      const taps = links.map((link) => lab.link(link).tap((f) => f.flow && seen.add(f.from)));
      await lab.runFor('200ms');
      for (const stop of taps) stop();
      return [...seen].sort();
    },
    /** The worst of any flow, once the senders have ended. */
    async outcome() {
      await lab.runUntil(`${seconds + 4}s`);
      const { errors, ...report } = lab.report();
      const receivers = report.receivers.filter(({ host }) => host === 'tv');
      expect(errors).toEqual([]);
      expect(receivers.map(({ sent }) => sent)).toEqual(Array(count).fill(pps * (seconds + 1)));
      const most = (key: 'lost' | 'duplicates') => Math.max(...receivers.map((row) => row[key]));
      return { lost: most('lost'), duplicates: most('duplicates') };
    },
  };
}
