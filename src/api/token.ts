import { InputError } from '../core/errors';
import { readText } from '../system/files/text';

/** `where` names the place that the token came from. The message never holds the token. */
export function checkToken(token: string, where: string): string {
  if (/^[!-~]{16,1024}$/.test(token)) return token;
  throw new InputError(
    `${where}: expected a token of 16 to 1024 ASCII characters with no spaces; ` +
      '`openssl rand -hex 32` makes one',
  );
}

export const readToken = (path: string): string => checkToken(readText(path).trim(), path);
