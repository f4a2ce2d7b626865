import { randomUUID } from 'node:crypto';
import { open, rename, rm } from 'node:fs/promises';
import { dirname, parse, resolve } from 'node:path';
import { z } from 'zod';
import { errorMessage } from '../core/environment';
import { InputError, OperationError } from '../core/errors';
import type { Drained } from '../router/drained';
import { fileFailure, validate } from '../system/files';

const MAX_BYTES = 1024 * 1024;

const contents = z.object({
  version: z.literal(1),
  drained: z.object({ router: z.boolean(), interfaces: z.array(z.string()) }),
});

/** The `state-file` setting, or else a name after the router file's, in systemd's folder or beside it. */
export function stateFileOf(routerFile: string, setting: string | undefined): string {
  const { dir, name } = parse(routerFile);
  if (setting !== undefined) return resolve(dir, setting);
  return resolve(process.env.STATE_DIRECTORY?.split(':')[0] || dir, `${name}.state.json`);
}

async function readStart(path: string): Promise<string> {
  const file = await open(path);
  try {
    const size = Math.min((await file.stat()).size, MAX_BYTES);
    const { buffer, bytesRead } = await file.read(Buffer.alloc(size), 0, size, 0);
    return buffer.toString('utf8', 0, bytesRead);
  } finally {
    await file.close();
  }
}

/** Undefined if there is no such file. */
export async function readState(path: string): Promise<Drained | undefined> {
  let text: string;
  try {
    text = await readStart(path);
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return undefined;
    throw new InputError(`cannot read the state file ${path}: ${fileFailure(error)}`);
  }
  try {
    return validate(contents, JSON.parse(text)).drained;
  } catch (error) {
    const cause = error instanceof SyntaxError ? 'it is not JSON' : errorMessage(error);
    throw new InputError(
      `the state file ${path} is damaged, or from a later release: ${cause}. ` +
        'It says what is drained; without it, the router starts in service.',
    );
  }
}

async function writeThrough(path: string, flags: string, text?: string): Promise<void> {
  const file = await open(path, flags);
  try {
    if (text !== undefined) await file.writeFile(text);
    await file.sync();
  } finally {
    await file.close();
  }
}

/** After a power cut at any moment, the file is whole: the old one or the new. */
export async function writeState(path: string, drained: Drained): Promise<void> {
  const temporary = `${path}.${randomUUID()}`;
  try {
    await writeThrough(temporary, 'wx', `${JSON.stringify({ version: 1, drained })}\n`);
    await rename(temporary, path);
  } catch (error) {
    await rm(temporary, { force: true }).catch(() => {});
    const missing = (error as NodeJS.ErrnoException).code === 'ENOENT';
    throw new OperationError(
      `nothing was changed, because the state file ${path} cannot be written: ` +
        `${missing ? 'no such folder' : fileFailure(error)}. Set state-file to another path.`,
    );
  }
  // This makes the new name last. Some file systems cannot sync a folder.
  await writeThrough(dirname(path), 'r').catch(() => {});
}
