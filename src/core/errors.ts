/** A file, flag or argument is wrong. The message is for the user, and the exit status is 2. */
export class InputError extends Error {
  override readonly name = 'InputError';
}

/** Valid work could not be done. The message is for the user, and the exit status is 1. */
export class OperationError extends Error {
  override readonly name = 'OperationError';
}
