import { Lab, type LabOptions, type LinkFrame, type Report } from '../../src/lab';
import { WireError } from '../../src/wire/error';
import { decodeFrame } from '../../src/wire/ethernet';
import { type IpPacket, decodeIp } from '../../src/wire/ip';
import { decodeMembership, isMembership } from '../../src/wire/membership/codec';
import { decodePim } from '../../src/wire/pim/codec';

const open: Lab[] = [];
/** What the routers logged as errors. Any that a test leaves here fail it. */
export const loggedErrors: string[] = [];

afterEach(async () => {
  await Promise.all(open.splice(0).map((lab) => lab.close()));
  expect(loggedErrors.splice(0)).toEqual([]);
});

/** A lab from YAML or an object, closed after the test. LAB_LOG=1 prints the routers' logs. */
export function newLab(file: string | object, options: LabOptions = {}) {
  const show = (message: string, fields?: object) => {
    if (process.env.LAB_LOG) process.stderr.write(`${message} ${JSON.stringify(fields)}\n`);
  };
  const error = (message: string, fields?: object) =>
    void loggedErrors.push(`${message} ${JSON.stringify(fields)}`);
  const all = { log: { error, warn: show, info: show, debug() {} }, ...options };
  const lab = typeof file === 'string' ? Lab.fromText(file, all) : Lab.fromObject(file, all);
  open.push(lab);
  return lab;
}

/** Runs a lab to its end, and fails unless its `expect` entries hold. */
export async function runLab(file: string | object, options?: LabOptions) {
  const report = await newLab(file, options).run();
  expect(report.failures.slice(0, 10)).toEqual([]);
  return report;
}

/** camera -studio- r1 -r1-r2- r2 … rN -lounge- tv, with both families. Spread it into a file. */
export function chain(length = 3) {
  const routers = Array.from({ length }, (_, i) => `r${i + 1}`);
  const links: Record<string, object> = { studio: { members: ['camera', 'r1'] } };
  for (let i = 1; i < length; i++)
    links[`r${i}-r${i + 1}`] = { members: routers.slice(i - 1, i + 1) };
  links.lounge = { members: [routers.at(-1), 'tv'] };
  return { routers, hosts: ['camera', 'tv'], links };
}

/** For `describe.each`. */
export const FAMILY_CASES = [
  { family: 4, ssm: '232.1.1.1', asm: '239.1.1.1' },
  { family: 6, ssm: 'ff3e::8000:1', asm: 'ff0e::1:1' },
] as const;

/** The one row of `host`, narrowed by group and source if need be. */
export function row(report: Report, host: string, group?: string, source?: string) {
  const rows = report.receivers.filter(
    (r) => r.host === host && r.group === (group ?? r.group) && r.source === (source ?? r.source),
  );
  expect(rows).toHaveLength(1);
  return rows[0];
}

/** The native data packets that a link carried. */
export const carried = (
  report: Report,
  link: string,
  only: { from?: string; group?: string } = {},
) =>
  report.links[link].data
    .filter((d) => d.from === (only.from ?? d.from) && d.group === (only.group ?? d.group))
    .reduce((sum, d) => sum + d.packets, 0);

function decoded<T>(frame: LinkFrame, decode: (packet: IpPacket) => T | undefined) {
  try {
    return frame.flow ? undefined : decode(decodeIp(decodeFrame(frame.bytes).payload));
  } catch (error) {
    if (error instanceof WireError) return undefined;
    throw error;
  }
}

/** The PIM message in a frame, if any: `link.dropIf((f) => pimIn(f)?.type === 'assert')`. */
export const pimIn = (frame: LinkFrame) =>
  decoded(frame, (packet) => (packet.protocol === 103 ? decodePim(packet) : undefined));

export const membershipIn = (frame: LinkFrame) =>
  decoded(frame, (packet) => (isMembership(packet) ? decodeMembership(packet) : undefined));

/** A list that fills with a link's messages: `watch(lab, 'lan', pimIn)`. */
export function watch<T>(lab: Lab, link: string, read: (frame: LinkFrame) => T | undefined) {
  const seen: { timeMs: number; from: string; message: T }[] = [];
  lab.link(link).tap((frame) => {
    const message = read(frame);
    if (message) seen.push({ timeMs: frame.timeMs, from: frame.from, message });
  });
  return seen;
}
