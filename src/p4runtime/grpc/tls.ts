import { X509Certificate } from 'node:crypto';
import { checkServerIdentity, createSecureContext } from 'node:tls';
import type { ChannelCredentials, ServerCredentials } from '@grpc/grpc-js';
import { InputError } from '../../core/errors';
import { messageOf } from '../status';
import { grpc } from './common';

/** The contents of a PEM file. */
export type Pem = string | Uint8Array;

export interface ClientTls {
  /** Who may have signed the server's certificate. Default: the public authorities. */
  readonly ca?: Pem;
  /** Our own certificate and key, for mutual TLS. */
  readonly cert?: Pem;
  readonly key?: Pem;
  /** The name that the server's certificate must have. Default: the host of the address. */
  readonly serverName?: string;
}

export interface ServerTls {
  readonly cert: Pem;
  readonly key: Pem;
  /** Demands of each client a certificate signed by this authority. */
  readonly ca?: Pem;
}

/** Checks the files at once, as a bad one would otherwise show only as a failure to connect. */
function load(tls: ClientTls): { ca?: Buffer; cert?: Buffer; key?: Buffer } {
  const [ca, cert, key] = [tls.ca, tls.cert, tls.key].map((pem) =>
    pem === undefined ? undefined : Buffer.from(pem),
  );
  if (!cert !== !key) throw new InputError('TLS needs cert and key together');
  const check = (what: string, parse: () => unknown): void => {
    try {
      parse();
    } catch (cause) {
      throw new InputError(`The TLS ${what} cannot be used: ${messageOf(cause)}`, { cause });
    }
  };
  if (ca) check('ca', () => new X509Certificate(ca));
  if (cert) check('cert and key', () => createSecureContext({ cert, key }));
  return { ca, cert, key };
}

/** `name` is the host name or IP address that the server's certificate must have. */
export function clientCredentials(tls: ClientTls | undefined, name: string): ChannelCredentials {
  if (!tls) return grpc().credentials.createInsecure();
  const { ca, cert, key } = load(tls);
  return grpc().credentials.createSsl(ca, key, cert, {
    checkServerIdentity: (_, peer) => checkServerIdentity(name, peer),
  });
}

export function serverCredentials(tls: ServerTls | undefined): ServerCredentials {
  if (!tls) return grpc().ServerCredentials.createInsecure();
  const { ca, cert, key } = load(tls);
  if (!cert || !key) throw new InputError('A TLS server needs cert and key');
  const pair = { cert_chain: cert, private_key: key };
  return grpc().ServerCredentials.createSsl(ca ?? null, [pair], ca !== undefined);
}
