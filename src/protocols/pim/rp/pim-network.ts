import type { IpInterface } from '../../../core/interface';
import type { PimInterface } from '../neighbors/interface';
import { hashedPath } from '../state/path-choice';
import type { Pim } from '../pim';
import type { RpNetwork } from './network';

/** PIM's interfaces and neighbours, as BSR sees them. */
export function rpNetwork(pim: Pim): RpNetwork {
  const link = (ip: IpInterface): PimInterface => pim.interface(ip.id, ip.family)!;
  return {
    interfaces: (family) =>
      [...pim.interfaces()]
        .filter((each) => each.family === family && each.neighbors.size > 0)
        .map(({ ip }) => ip),
    settings: (ip) => link(ip).settings,
    isNeighbor: (ip, address) =>
      link(ip).neighbors.has(address) || !!link(ip).dismissed.get(address),
    amDr: (ip, excluding) => link(ip).electDr(excluding) === ip.address,
    rpfNeighbor: (address) => {
      const path = hashedPath(pim.rpf.resolve(address).paths, address);
      const neighbor = path?.neighbor ?? path?.interface.dismissed.nbr(path.nextHop);
      return neighbor && { ip: neighbor.interface.ip, neighbor: neighbor.address };
    },
    sendingMtu: (ip) => link(ip).sendingMtu,
    send: (ip, message) => pim.interface(ip.id, ip.family)?.send(message),
    sendUnicast: (message, destination, source) => pim.sendUnicast(message, destination, source),
  };
}
