import { familyOf } from '../../../src/core/address';
import type { Lab, LabOptions } from '../../../src/lab';
import { show } from '../../../src/show/show';
import { ETHER_TYPE, encodeFrame, multicastMac } from '../../../src/wire/ethernet';
import { encodeIp } from '../../../src/wire/ip';
import { encodeUdp } from '../../../src/wire/udp';
import { chain, newLab } from '../../support/lab';
import { rowsOf } from '../../support/show';
import { view } from '../mofrr/support';

export const line = (length: number, watch: object = { rtp: true }, more: object = {}) => ({
  ...chain(length),
  duration: '20m',
  'all-routers': { watch: [watch], ...more },
});

export const shown = (lab: Lab, router: string, name = 'flows'): Promise<any[]> =>
  rowsOf(lab, show(lab.router(router).controller!, name));

export const legs = (lab: Lab, router: string) => view(lab, router, 'watch');

/** A lab in which tv is about to get the channel. `alarms` fills with those of the last router. */
export async function watching(file: object, group: string, join = {}, options?: LabOptions) {
  const lab = newLab(file, options);
  await lab.runUntil('7s');
  const alarms: string[] = [];
  lab.onEvent(({ type, router }: any) => {
    if (/^flow-/.test(type) && ['edge', 'r2'].includes(router)) alarms.push(type.slice(5));
  });
  lab.apply({ join: group, host: 'tv', source: 'camera', ...join });
  await lab.runFor('300ms');
  const send = (time: string, more: object = {}) =>
    lab.apply({ send: group, host: 'camera', pps: 100, for: time, rtp: true, ...more });
  /** The alarms that are raised and cleared within `time`. */
  const within = async (time: string) => {
    await lab.runFor(time);
    return alarms.splice(0);
  };
  return { lab, send, within };
}

/** Drops the data packets that `lose` picks by their number, and counts them. */
export function losing(lab: Lab, link: string, lose: (number: number) => boolean) {
  const truth = { seen: 0, lost: 0 };
  lab.link(link).dropIf(({ flow }) => !!flow && lose(truth.seen++) && ++truth.lost > 0);
  return truth;
}

/** Puts one RTP packet of camera's on its link. */
export function rtp(lab: Lab, group: string, sequence: number, { ssrc = 1, port = 5004 } = {}) {
  const family = familyOf(group);
  const source = lab.address('camera', family);
  const data = Buffer.alloc(40);
  data.writeUInt16BE(0x8060, 0);
  data.writeUInt16BE(sequence & 0xffff, 2);
  data.writeUInt32BE(ssrc, 8);
  const udp = encodeUdp({ sourcePort: 9, destinationPort: port, payload: data }, source, group);
  lab.link('studio').inject(
    encodeFrame({
      source: '02:00:00:00:99:99',
      destination: multicastMac(group),
      etherType: ETHER_TYPE[`ipv${family}`],
      payload: encodeIp({ source, destination: group, protocol: 17, ttl: 64, payload: udp }),
    }),
  );
}

/** Four routers in a row, and 1% of the packets lost at random between the second and the third. */
export async function findsTheLossyLink(group: string, pps: number, options?: LabOptions) {
  const { lab, send } = await watching(line(4), group, {}, options);
  await lab.runFor('1s');
  let state = 7;
  const truth = losing(lab, 'r2-r3', () => (state = (state * 48271) % 0x7fffffff) % 100 === 0);
  send(`${3000 / pps}s`, { pps, rtp: { 'first-sequence': 64_000 } });
  await lab.runFor(`${3000 / pps + 2}s`);
  expect(truth.seen).toBe(3000);
  expect(truth.lost).toBeGreaterThan(20);
  const rows = await Promise.all(['r1', 'r2', 'r3', 'r4'].map((name) => shown(lab, name)));
  expect(rows.map(([{ loss }]) => loss)).toEqual([
    [{ interface: 'studio', lost: 0 }],
    [{ interface: 'r1-r2', lost: 0 }],
    [{ interface: 'r2-r3', lost: truth.lost }],
    [{ interface: 'r3-r4', lost: truth.lost }],
  ]);
}
