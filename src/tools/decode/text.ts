import type { Description } from '../../wire/describe/fields';
import { formatFields } from '../../wire/describe/text';

/** `startTime` is that of the capture's first frame. */
export function formatDescription(description: Description, startTime = 0): string {
  const { frame, time, protocol, type, source, destination, error, detail, ...rest } = description;
  const seconds = time === undefined ? '-' : (time - startTime).toFixed(6);
  const title = `${frame} ${seconds} ${source} > ${destination} ${protocol.toUpperCase()} ${type}`;
  return error ? `${title} ERROR ${error}: ${detail}` : formatFields(title, rest);
}
