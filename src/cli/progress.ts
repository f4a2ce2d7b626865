const SIGNALS = { SIGINT: 130, SIGTERM: 143 } as const;

/** Aborted by the first SIGINT or SIGTERM, with the exit status for it as the reason. */
export function interruption(): AbortSignal {
  const controller = new AbortController();
  for (const [name, status] of Object.entries(SIGNALS))
    process.once(name, () => controller.abort(status));
  return controller.signal;
}

/** Tells standard error how far a long run has come. Returns the function that ends it. */
export function showProgress(text: () => string): () => void {
  const { isTTY } = process.stderr;
  const erase = isTTY ? '\r\x1b[K' : '';
  const show = (): void => void process.stderr.write(isTTY ? erase + text() : `${text()}\n`);
  const timer = setInterval(show, isTTY ? 500 : 5000).unref();
  return () => {
    clearInterval(timer);
    process.stderr.write(erase);
  };
}
