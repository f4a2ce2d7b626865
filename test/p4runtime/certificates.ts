import { execFileSync, spawnSync } from 'node:child_process';
import { mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

const hasOpenssl = spawnSync('openssl', ['version']).status === 0;

export function describeTls(name: string, body: () => void): void {
  if (hasOpenssl) describe(name, body);
  else describe.skip(`${name} (skipped: no openssl)`, body);
}

/** A new self-signed certificate for `name` and `address`. It is its own authority. */
export function certificate(name: string, address = '127.0.0.1'): { cert: string; key: string } {
  const cwd = mkdtempSync(join(tmpdir(), 'p4pim-tls-'));
  const args =
    'req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -nodes -days 1 -keyout key -out cert ' +
    `-subj /CN=${name} -addext subjectAltName=DNS:${name},IP:${address}`;
  try {
    execFileSync('openssl', args.split(' '), { cwd, stdio: 'ignore' });
    return {
      cert: readFileSync(join(cwd, 'cert'), 'utf8'),
      key: readFileSync(join(cwd, 'key'), 'utf8'),
    };
  } finally {
    rmSync(cwd, { recursive: true });
  }
}
