import { type Command, Option } from 'commander';
import type { ApiClient } from '../api/client';
import { InputError } from '../core/errors';

export interface RemoteFlags {
  readonly api: string;
  readonly tokenFile?: string;
  readonly json?: boolean;
  readonly group?: string;
  readonly source?: string;
  readonly interface?: string;
}

/** A command that talks to a running router. */
export const remoteCommand = (program: Command, name: string, description: string): Command =>
  program
    .command(name)
    .description(description)
    .option('--json', 'print JSON')
    .addOption(
      new Option('--api <address>', "the router's API").env('P4PIM_API').default('127.0.0.1:8559'),
    )
    .option('--token-file <file>', "a file that holds the API's token; or set P4PIM_TOKEN");

export const withFilters = (command: Command): Command =>
  command
    .option('-g, --group <address>', 'only this group')
    .option('-s, --source <address>', 'only this source')
    .option('-i, --interface <name>', 'only this interface');

export const filtersIn = (flags: RemoteFlags): Record<string, string | undefined> => ({
  group: flags.group,
  source: flags.source,
  interface: flags.interface,
});

export async function connect({ api, tokenFile }: RemoteFlags): Promise<ApiClient> {
  const { parseEndpoint } = await import('../config/process.js');
  const { ApiClient } = await import('../api/client.js');
  const { checkToken, readToken } = await import('../api/token.js');
  const endpoint = parseEndpoint(api.replace(/^http:\/\/|\/$/g, ''));
  if (!endpoint?.port) {
    throw new InputError(
      `--api: expected an address and port, such as 127.0.0.1:8559, found "${api}"`,
    );
  }
  if (tokenFile !== undefined) return new ApiClient(endpoint, readToken(tokenFile));
  const token = process.env.P4PIM_TOKEN?.trim();
  return new ApiClient(endpoint, token ? checkToken(token, 'P4PIM_TOKEN') : undefined);
}
