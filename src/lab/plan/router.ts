import { type LabRouterSettings, labRouterShape } from '../../config/lab';
import { processShape } from '../../config/process';
import { interfaceWiringShape } from '../../config/rib';
import { type RouterConfig, routerSchema } from '../../config/router';
import { section } from '../../config/values';
import { FAMILIES } from '../../core/address';
import type { AnyExtension } from '../../extensions/api';
import { type Path, SettingsError, valueAt } from '../../system/files/problem';
import { type Layer, validate } from '../../system/files/validate';
import { loadExtensions } from '../../router/user-extensions';
import { withPipeline } from '../../router/user-pipeline';
import { type Attachment, DEFAULT_MTU, type RouterSpec, type Topology } from '../topology';
import { withOwnBundles } from './bundles';
import { type RawSettings, asList, isMap, layOver } from './layers';
import { withAddresses } from './names';
import { Problems, noSuch } from './problems';
import { givenLoopbacks } from './topology';

export interface RouterPlan extends LabRouterSettings {
  readonly spec: RouterSpec;
  /** What the lab file says of this router, the part that overrides the others first. */
  readonly layers: readonly Layer[];
  /** What a router file for this router would parse to. */
  readonly config: RouterConfig;
  readonly extensions: readonly AnyExtension[];
}

export interface RouterContext {
  readonly topology: Topology;
  readonly extensions: readonly AnyExtension[];
  /** What paths are relative to. */
  readonly directory: string;
}

const labKeys = section(labRouterShape);
const WIRED_BY_THE_LAB: readonly Path[] = [
  ...['name', 'version', ...Object.keys(processShape)].map((key) => [key]),
  ...['target', 'address', 'device-id', 'cpu-port', 'tls', 'gnmi', 'role'].map((key) => [
    'switch',
    key,
  ]),
];

/** Refuses the keys that only the lab may set, and interfaces that are not among `links`. */
export function checkLayer({ path, value }: Layer, links: readonly string[], what: string): void {
  const problems = new Problems();
  const interfaces = valueAt(value, ['interfaces']);
  const names = Object.keys(isMap(interfaces) ? interfaces : {});
  for (const name of names.filter((name) => !links.includes(name))) {
    problems.add([...path, 'interfaces', name], noSuch(what, name, links));
  }
  const wiring = names.flatMap((name) =>
    Object.keys(interfaceWiringShape).map((key) => ['interfaces', name, key]),
  );
  for (const keys of [...WIRED_BY_THE_LAB, ...wiring]) {
    if (valueAt(value, keys) === undefined) continue;
    problems.add([...path, ...keys], 'this key is for router files; a lab sets it itself');
  }
  problems.throwIfAny();
}

function wiringOf({ link, port, mac, addresses, linkLocal }: Attachment): RawSettings {
  const address = FAMILIES.flatMap((family) =>
    addresses[family] ? `${addresses[family]}/${link.subnets[family]!.length}` : [],
  );
  if (linkLocal) address.push(`${linkLocal}/64`);
  return { port, mac, address, mtu: link.mtu ?? DEFAULT_MTU };
}

function routerFile(spec: RouterSpec, settings: RawSettings): RawSettings {
  const given = settings.interfaces ?? {};
  const interfaces = spec.attachments.map((attachment) => {
    const own = valueAt(given, [attachment.link.name]) ?? {};
    return [attachment.link.name, isMap(own) ? { ...wiringOf(attachment), ...own } : own];
  });
  const own = Object.values(spec.loopback);
  const extra = asList(settings.loopback).filter((text) => !own.includes(givenLoopbacks(text)[0]!));
  return {
    ...settings,
    name: spec.name,
    loopback: [...own, ...extra],
    interfaces: isMap(given) ? Object.fromEntries(interfaces) : given,
  };
}

/** The paths that the router's schema refuses in `file`, or else its config. */
function tryParse(file: RawSettings, context: RouterContext): RouterConfig | Path[] {
  try {
    return validate(routerSchema(context.extensions), file);
  } catch (error) {
    if (error instanceof SettingsError) return error.problems.map(({ path }) => path);
    throw error;
  }
}

/** A router that is among an RP's `anycast-peers` has the RP's address too. */
function withAnycastAddresses(config: RouterConfig): RouterConfig {
  const onLinks = Object.values(config.interfaces).flatMap(({ address }) => address);
  const own = [...config.loopback, ...onLinks.map(({ address }) => address)];
  const shared = config.rp
    .filter((rp) => !own.includes(rp.address) && rp.anycastPeers.some((peer) => own.includes(peer)))
    .map(({ address }) => address);
  return { ...config, loopback: [...config.loopback, ...new Set(shared)] };
}

/** Where the key at `keys` was written, or else where it would go. */
function placeOf(keys: Path, layers: readonly Layer[]): Path {
  const layer = layers.find(({ value }) => valueAt(value, keys) !== undefined) ?? layers[0]!;
  return [...layer.path, ...keys];
}

/** Lays `top` over the layers `below`, adds the lab's wiring, and checks the whole. */
export function planRouter(
  spec: RouterSpec,
  top: Layer,
  below: readonly Layer[],
  shared: RouterContext,
): RouterPlan {
  const links = spec.attachments.map(({ link }) => link.name);
  checkLayer(top, links, `link of ${spec.name}`);
  const layers = [top, ...below];
  const { standby, stratum, ...settings } = layers.reduceRight<RawSettings>(
    (merged, { value }) => layOver(merged, value as RawSettings),
    {},
  );
  const { directory } = shared;
  const named = placeOf(['extensions'], layers);
  const extensions = loadExtensions(settings.extensions, directory, shared.extensions, named);
  const context = { ...shared, extensions };
  const forAll = placeOf(['ecmp-bundles'], layers)[0] === 'all-routers';
  const file = routerFile(
    spec,
    forAll ? withOwnBundles(settings, spec, shared.topology) : settings,
  );
  let config = tryParse(file, context);
  if (Array.isArray(config)) {
    const resolved = withAddresses(file, config, spec, context.topology) ?? file;
    config = explained(resolved, layers, context);
  }
  config = withPipeline(
    withAnycastAddresses(config),
    extensions,
    directory,
    placeOf(['switch', 'pipeline'], layers),
  );
  return {
    ...validate(labKeys, { standby, stratum }, layers),
    spec,
    layers,
    config,
    extensions,
  };
}

/** Parses `file`. Where an address was wanted, the error says that a name would do. */
function explained(
  file: RawSettings,
  layers: readonly Layer[],
  { topology, extensions }: RouterContext,
): RouterConfig {
  try {
    return validate(routerSchema(extensions), file, layers);
  } catch (error) {
    if (!(error instanceof SettingsError)) throw error;
    const problems = error.problems.map(({ path, message }) => {
      const name = /^expected an IPv4 or IPv6 address.*, found "([a-z][\w-]*)"$/i.exec(
        message,
      )?.[1];
      if (name === undefined || topology.hosts.has(name)) return { path, message };
      return { path, message: noSuch('router', name, topology.routers.keys()) };
    });
    throw new SettingsError(problems);
  }
}
