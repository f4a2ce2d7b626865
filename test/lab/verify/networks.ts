import { join } from 'node:path';
import { Dice } from '../../random/dice';
import { generate } from '../../random/generate';
import { save, savedIn } from '../../random/saved';
import { labFile, routersOn } from '../../random/scenario';

const FOUND = join(__dirname, 'found');
const DETECTIONS = ['link', 'route', 'silence', 'rtp'];

/**
 * A random network as a lab file, with protection on most of its routers. Seeds in a row take the
 * detection modes in turn, and every other four hide the topology.
 */
function draw(seed: number) {
  const hidden = Math.floor(seed / 4) % 2 === 1;
  const scenario = generate(seed);
  const dice = Dice.seeded(seed).fork('protection');
  const detect = DETECTIONS[seed % DETECTIONS.length];
  const timed = detect === 'silence' || detect === 'rtp';
  const drlb = dice.chance(0.5);
  const bfd = dice.chance(0.5) && { mode: dice.pick(['multipoint', 'single-hop']), interval: '2s' };
  const flooded = Object.values(scenario.routers).find(({ pfm }) => pfm)?.pfm;
  for (const router of Object.values(scenario.routers)) {
    // `after` must exceed the skew of any two paths.
    if (dice.chance(0.8)) router.mofrr = [{ detect, ...(timed && { after: '300ms' }) }];
    // Flooding stops at a router that lacks it, which is no fault of the others.
    if (flooded) router.pfm = flooded;
    for (const [link, settings] of Object.entries<object>(router.interfaces)) {
      if (routersOn(scenario, link).length < 2) continue;
      router.interfaces[link] = { ...settings, ...(drlb && { drlb }), ...(bfd && { bfd }) };
    }
  }
  return { ...labFile(scenario), topology: hidden ? 'hidden' : 'shown' };
}

const saved = savedIn<ReturnType<typeof draw>>(FOUND);

/** A seed that has been saved keeps its network, however the generator changes. */
export const protectedNetwork = (seed: number) => structuredClone(saved.get(seed)) ?? draw(seed);

export const saveNetwork = (seed: number) => save(FOUND, seed, protectedNetwork(seed));
