/** A clock's `wallTime()` in ISO 8601. */
export const isoTime = (wallTime: number): string => new Date(wallTime).toISOString();
