/** The server answered, and said no. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export async function call<T>(path: string, init: RequestInit = {}): Promise<T> {
  const response = await fetch(path, { ...init, signal: AbortSignal.timeout(30_000) });
  const reply: unknown = await response.json();
  if (response.ok) return reply as T;
  throw new Refusal(response.status, (reply as { error: string }).error);
}

export const post = (path: string, body: object = {}): Promise<unknown> =>
  call(path, {
    method: 'POST',
    headers: { 'content-type': 'application/json' },
    body: JSON.stringify(body),
  });

export const failureText = (error: unknown): string =>
  error instanceof Refusal ? error.message : 'no answer; trying again';

/** Runs `step` again and again, one at a time, while the page can be seen. */
export function poll(
  ms: number,
  step: () => Promise<void>,
  failed: (error: unknown) => void,
): void {
  const next = (): void => {
    const done = document.hidden ? Promise.resolve() : step().catch(failed);
    void done.then(() => setTimeout(next, ms));
  };
  next();
}
