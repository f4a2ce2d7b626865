import type { RouterSpec, Topology } from '../topology';
import { type RawSettings, isMap } from './layers';

/**
 * A bundle under `all-routers` applies to the routers that are on two or more of its links.
 * Anything that is not the name of a link stays, for the router's schema to refuse.
 */
export function withOwnBundles(
  settings: RawSettings,
  spec: RouterSpec,
  topology: Topology,
): RawSettings {
  const bundles = settings['ecmp-bundles'];
  if (!Array.isArray(bundles)) return settings;
  const isOthers = (name: string): boolean =>
    topology.links.has(name) && !spec.attachments.some(({ link }) => link.name === name);
  const own = bundles.flatMap((bundle: unknown) => {
    if (!isMap(bundle) || !Array.isArray(bundle.interfaces)) return [bundle];
    const interfaces = (bundle.interfaces as string[]).filter((name) => !isOthers(name));
    const shortened = interfaces.length < bundle.interfaces.length;
    return shortened && interfaces.length < 2 ? [] : [{ ...bundle, interfaces }];
  });
  return { ...settings, 'ecmp-bundles': own };
}
