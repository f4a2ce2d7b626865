import type { z } from 'zod';
import { errorMessage } from '../core/environment';

/** What an extension uses, and so no other may. */
export interface Claims {
  readonly helloOptions?: readonly number[];
  /** PIM types. Give an extended type (RFC 9436 §5) as `[type, subtype]`. */
  readonly messages?: readonly (number | readonly [number, number])[];
  readonly udpPorts?: readonly number[];
  /** Tables, meters and counters of the pipeline, by name. */
  readonly tables?: readonly string[];
  /** Tables that the extension can do without. `pipeline.hasTable` says if they are there. */
  readonly optionalTables?: readonly string[];
  /** Punt reasons of the pipeline. */
  readonly punts?: readonly number[];
}

export type Refuse = (path: readonly (string | number)[], message: string) => void;

/** The part of an extension that takes part in reading a router's settings. */
export interface ConfigExtension<Config = never> {
  /** Kebab-case. It labels the extension's log lines, drop counts and metrics. */
  readonly name: string;
  /** Further keys for a router. */
  readonly settings?: z.ZodRawShape | undefined;
  /** Further keys for each interface. */
  readonly interfaceSettings?: z.ZodRawShape | undefined;
  /** Whether the extension runs with these settings. By default it always does. */
  enabled?(config: Config): boolean;
  claims?(config: Config): Claims;
  /** Refuses settings that cannot work together. Paths are those of the file. */
  check?(config: Config, refuse: Refuse): void;
}

export const messageCode = (message: number | readonly [number, number]): string =>
  typeof message === 'number' ? String(message) : message.join('.');

function namesOf(claims: Claims): string[] {
  return [
    ...(claims.helloOptions ?? []).map((type) => `Hello option ${type}`),
    ...(claims.messages ?? []).map((code) => `PIM message type ${messageCode(code)}`),
    ...(claims.udpPorts ?? []).map((port) => `UDP port ${port}`),
    ...[...(claims.tables ?? []), ...(claims.optionalTables ?? [])].map((name) => `table ${name}`),
    ...(claims.punts ?? []).map((reason) => `punt reason ${reason}`),
  ];
}

const PIM_CLAIMS: Claims = {
  helloOptions: [1, 2, 19, 20, 22, 24, 31],
  messages: [0, 1, 2, 3, 4, 5, 8, 10],
};

/** Runs each enabled extension's own checks, and refuses two claims on one thing. */
export function checkExtensions(
  extensions: readonly ConfigExtension[],
  config: object,
  refuse: Refuse,
): void {
  const owners = new Map(namesOf(PIM_CLAIMS).map((name) => [name, 'PIM itself']));
  const settings = config as never;
  for (const [index, extension] of extensions.entries()) {
    const owner = `extension ${extension.name}`;
    if (extensions.findIndex(({ name }) => name === extension.name) < index) {
      refuse(['extensions'], `two extensions are named ${extension.name}`);
    }
    let claimed: string[] = [];
    try {
      if (extension.enabled && !extension.enabled(settings)) continue;
      extension.check?.(settings, refuse);
      claimed = namesOf(extension.claims?.(settings) ?? {});
    } catch (error) {
      refuse(['extensions'], `${owner} failed on these settings: ${errorMessage(error)}`);
    }
    for (const name of claimed) {
      if (owners.has(name))
        refuse(['extensions'], `${owners.get(name)} and ${owner} both claim ${name}`);
      owners.set(name, owner);
    }
  }
}
