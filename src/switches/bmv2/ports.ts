import { type AddressInfo, connect, createServer } from 'node:net';
import { InputError, OperationError } from '../../core/errors';

export const LOOPBACK = '127.0.0.1';

/** Ports given out for switches that may not be listening yet. */
const promised = new Set<number>();

/**
 * Checks that a TCP port is free, or with 0 finds one. gRPC servers listen with SO_REUSEPORT, so
 * two switches on one port would share its connections and neither would complain.
 */
export async function claimPort(wanted = 0): Promise<number> {
  if (!Number.isInteger(wanted) || wanted < 0 || wanted > 65535) {
    throw new InputError(`A TCP port is from 0 to 65535, not ${wanted}`);
  }
  const port = await new Promise<number>((resolve, reject) => {
    const server = createServer();
    server.on('error', ({ message }) =>
      reject(new OperationError(`Cannot start BMv2: ${message}`)),
    );
    server.listen(wanted, LOOPBACK, () => {
      const { port } = server.address() as AddressInfo;
      server.close(() => resolve(port));
    });
  });
  if (!wanted && promised.has(port)) return claimPort();
  promised.add(port);
  return port;
}

export function releasePort(port: number): void {
  promised.delete(port);
}

export function isListening(port: number): Promise<boolean> {
  return new Promise((resolve) => {
    const socket = connect(port, LOOPBACK);
    socket.on('error', () => resolve(false));
    socket.on('connect', () => {
      socket.destroy();
      resolve(true);
    });
  });
}
