/** A frame that cannot be accepted. */
export class WireError extends Error {
  override readonly name = 'WireError';

  constructor(
    /** A fixed kebab-case word to count by, such as `truncated` or `bad-checksum`. */
    readonly reason: string,
    message: string,
  ) {
    super(message);
  }
}
