import { silentLogger, type ProtocolEvent } from '../../src/core/environment';
import { Random } from '../../src/core/random';
import { SimulatedClock } from '../../src/core/simulated-clock';

/** An Environment in simulated time that remembers its drops, as `protocol/reason`, and events. */
export function testEnvironment(seed = 1) {
  const drops: Record<string, number> = {};
  const events: ProtocolEvent[] = [];
  return {
    clock: new SimulatedClock(),
    random: new Random(seed),
    log: silentLogger,
    drops,
    events,
    drop(protocol: string, reason: string) {
      const key = `${protocol}/${reason}`;
      drops[key] = (drops[key] ?? 0) + 1;
    },
    emit: (event: ProtocolEvent) => void events.push(event),
  };
}
