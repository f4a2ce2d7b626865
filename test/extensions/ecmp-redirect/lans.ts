import type { Lab, LabOptions } from '../../../src/lab';
import { carried, newLab } from '../../support/lab';

export const BUNDLES = { 'ecmp-bundles': [{ interfaces: ['red', 'blue'] }] };

/** The address of a LAN's nth member. */
export const addressOn = (lan: 'red' | 'blue', n: number, family: 4 | 6) =>
  family === 6 ? `fe80::${n}` : `198.18.${lan === 'red' ? 1 : 2}.${n}`;

/** camera - root - the `heads` - red and blue - east and west, each with a viewer. */
export function lans(routers: object = {}, file: Record<string, any> = {}, options?: LabOptions) {
  const { heads = ['head'], red = {}, blue = {}, ...rest } = file;
  const members = [...heads, 'east', 'west'];
  const names = [...members, 'root'];
  return newLab(
    {
      routers: { ...Object.fromEntries(names.map((name) => [name, {}])), ...routers },
      hosts: ['camera', 'tv-east', 'tv-west'],
      links: {
        studio: { members: ['camera', 'root'], subnet: ['198.18.9.0/24', '2001:db8:9::/64'] },
        ...Object.fromEntries(
          heads.map((head: string) => [`to-${head}`, { members: ['root', head] }]),
        ),
        red: { members, subnet: ['198.18.1.0/24', '2001:db8:1::/64'], ...red },
        blue: { members, subnet: ['198.18.2.0/24', '2001:db8:2::/64'], ...blue },
        'east-lounge': { members: ['east', 'tv-east'] },
        'west-lounge': { members: ['west', 'tv-west'] },
      },
      ...rest,
    },
    options,
  );
}

/** East joins while red is down, and so over blue. West joins by its hash once red is back. */
export async function joinApart(lab: Lab, join: object) {
  lab.apply({ down: 'red' });
  await lab.runFor('2s');
  lab.apply({ ...join, host: 'tv-east' });
  await lab.runFor('2s');
  lab.apply({ restore: 'red' });
  await lab.runFor('7s');
  lab.apply({ ...join, host: 'tv-west' });
}

/** Sends 4 packets to each group, and counts the copies that each LAN and each viewer got. */
export async function copies(lab: Lab, group: string, count: number) {
  const totals = () => {
    const report = lab.report();
    const got = (host: string) =>
      report.receivers
        .filter((row) => row.host === host)
        .reduce((sum, row) => sum + row.received + row.duplicates, 0);
    return [carried(report, 'red'), carried(report, 'blue'), got('tv-east'), got('tv-west')];
  };
  const before = totals();
  lab.apply({ send: group, count, host: 'camera', pps: 4, for: '1s' });
  await lab.runFor('1500ms');
  const [red, blue, east, west] = totals().map((total, i) => (total - before[i]) / (4 * count));
  return { red, blue, lans: red + blue, east, west };
}

export const ONE_COPY = { lans: 1, east: 1, west: 1 };
