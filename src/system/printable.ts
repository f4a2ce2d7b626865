/** Control characters, line separators, and the invisible marks that reorder or hide text. */
const UNSAFE = /[\p{Cc}\p{Cf}\p{Zl}\p{Zp}]/gu;

const escape = (character: string): string =>
  character
    .split('')
    .map((unit) => `\\u${unit.charCodeAt(0).toString(16).padStart(4, '0')}`)
    .join('');

/** One line that a terminal shows as it is. The escapes are JSON's, so JSON text stays valid. */
export const printable = (text: string): string => text.replace(UNSAFE, escape);

/** The same for text whose line breaks are our own. */
export const printableLines = (text: string): string => text.split('\n').map(printable).join('\n');
