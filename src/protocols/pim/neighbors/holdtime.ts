const FOREVER = 0xffff;

/** A holdtime from the wire, in milliseconds. */
export const holdtimeMs = (seconds: number): number =>
  seconds === FOREVER ? Infinity : seconds * 1000;

/** The holdtime to send: the configured one, or 3.5 periods (RFC 7761 §4.11). */
export const holdtimeSeconds = (configured: number | undefined, period: number): number =>
  Math.ceil((configured ?? 3.5 * period) / 1000);

/** Default_Hello_Holdtime, in seconds */
export const DEFAULT_HOLDTIME = 105;
