import { permits } from '../../../config/filter';
import { type Address, familyOf, isUnicast } from '../../../core/address';
import type { Hello } from '../../../wire/pim/messages';
import { assertWinnerLost, remindOfAssert } from '../assert/machine';
import { endStandby } from '../assert/standby';
import { DEFAULT_HOLDTIME, holdtimeMs } from './holdtime';
import type { NeighborChange } from '../hooks';
import type { PimInterface } from './interface';
import { Neighbor } from './neighbor';
import { CONTROLLER_LEAVING, keptForwarding } from './restart-options';
import { upstreamRestarted } from '../join-prune/upstream';

/** RFC 7761 §4.3.1, §4.3.2 */
export function receiveHello(link: PimInterface, source: Address, received: Hello): void {
  const { pim } = link;
  const known = link.neighbors.get(source);
  const holdtime = received.holdtime ?? DEFAULT_HOLDTIME;
  if (holdtime === 0) {
    known?.expire('it said goodbye');
    return link.dismissed.forget(source);
  }
  if (!known) link.dismissed.prolong(source, holdtimeMs(holdtime));
  if (!known && link.neighbors.size >= pim.limits.neighbors) return pim.drop('neighbor-limit');
  if (!known && !pim.hooks.admitsNeighbor(true, source, link)) return pim.drop('neighbor-refused');

  // Option values are views of the frame, which must not be kept.
  const options = received.options.map(({ type, value }) => ({
    type,
    value: Uint8Array.from(value),
  }));
  const hello = { ...received, options };
  const neighbor = known ?? new Neighbor(link, source, hello);
  const restarted = neighbor.hello.generationId !== hello.generationId;
  const change: NeighborChange = !known ? 'up' : restarted ? 'restart' : 'hello';
  const wasDrained = neighbor.drained;
  neighbor.hello = hello;
  neighbor.headless = neighbor.option(CONTROLLER_LEAVING.type)?.length === 0;
  neighbor.livenessTimer.start(holdtimeMs(holdtime));
  link.neighbors.set(source, neighbor);
  link.dismissed.forget(source);

  const readdressed = setSecondaryAddresses(neighbor, hello.addressList ?? []);
  if (change !== 'hello') {
    neighbor.since = pim.env.clock.now();
    link.hellos.answer();
    announce(neighbor, change, restarted ? 'has restarted' : 'is up');
  }
  if (!known || readdressed) pim.rpf.interfaceChanged(link);
  if (restarted) {
    const kept = keptForwarding(neighbor);
    pim.tib.sweep((tree) => {
      endStandby(tree, link);
      if (kept) remindOfAssert(tree, neighbor);
      else assertWinnerLost(tree, neighbor);
      upstreamRestarted(tree, neighbor);
    });
  }
  if (neighbor.drained !== wasDrained) pim.tib.touchAll();
  negotiate(link);
  pim.modes.neighborChanged(neighbor, change);
  pim.hooks.neighborChanged(neighbor, change);
  if (change !== 'hello') pim.rpSet.neighborUp(link.ip, source);
}

export function removeNeighbor(neighbor: Neighbor, cause: string): void {
  const link = neighbor.interface;
  const { pim } = link;
  neighbor.alive = false;
  neighbor.goneBecause = cause;
  if (neighbor.livenessTimer.running)
    link.dismissed.add(neighbor, neighbor.livenessTimer.remaining);
  neighbor.livenessTimer.stop();
  link.neighbors.delete(neighbor.address);
  setSecondaryAddresses(neighbor, []);
  announce(neighbor, 'down', `is down: ${cause}`);
  pim.rpf.interfaceChanged(link);
  // Downstream Joins run their time: the neighbour's switch may outlive its controller.
  pim.tib.sweep((tree) => {
    endStandby(tree, link);
    assertWinnerLost(tree, neighbor);
    if (tree.uses(neighbor)) pim.tib.touch(tree);
  });
  negotiate(link);
  pim.modes.neighborChanged(neighbor, 'down');
  pim.hooks.neighborChanged(neighbor, 'down');
}

/** Works out again what the routers on a link agree on: its delays and its DR. */
export function negotiate(link: PimInterface): void {
  const { pim } = link;
  const wasDr = link.amDr;
  const previous = link.dr;
  link.maintenance.neighborsChanged();
  link.negotiateDelays();
  link.dr = link.electDr();
  if (link.dr === previous || !link.up) return;
  pim.env.emit({
    type: 'dr-change',
    interface: link.name,
    message: `${link.dr} is the DR on ${link.name}`,
  });
  if (wasDr && !link.amDr) link.maintenance.drLost();
  if (link.amDr !== wasDr) pim.tib.touchInterface(link);
  pim.hooks.drChanged(link);
}

/** Removes the neighbours that a changed filter no longer admits. */
export function enforceNeighborFilter(link: PimInterface): void {
  for (const neighbor of [...link.neighbors.values()]) {
    if (!permits(link.settings.neighborFilter, neighbor.address)) neighbor.expire('it is filtered');
  }
}

/** §4.3.4. Says whether any address now leads to another neighbour than before. */
function setSecondaryAddresses(neighbor: Neighbor, listed: readonly Address[]): boolean {
  const link = neighbor.interface;
  const { pim } = link;
  const usable = [...new Set(listed)].filter(
    (address) =>
      address !== neighbor.address && familyOf(address) === link.family && isUnicast(address),
  );
  if (usable.length > pim.limits.secondaryAddresses) pim.drop('secondary-address-limit');
  const addresses = usable.slice(0, pim.limits.secondaryAddresses);
  if (addresses.join() === neighbor.secondaryAddresses.join()) return false;

  for (const address of neighbor.secondaryAddresses) link.bySecondaryAddress.delete(address);
  for (const address of addresses) {
    const rival = link.bySecondaryAddress.get(address);
    if (rival) {
      rival.secondaryAddresses = rival.secondaryAddresses.filter((other) => other !== address);
      pim.warn(
        'address-conflict',
        `${rival.address} and ${neighbor.address} both claim ${address} on ${link.name}`,
      );
    }
    link.bySecondaryAddress.set(address, neighbor);
  }
  neighbor.secondaryAddresses = addresses;
  return true;
}

function announce(neighbor: Neighbor, change: NeighborChange, what: string): void {
  const { name, pim } = neighbor.interface;
  pim.observer.neighborChanged(neighbor, change);
  pim.env.emit({
    type: `neighbor-${change}`,
    interface: name,
    message: `neighbour ${neighbor.address} on ${name} ${what}`,
  });
}
