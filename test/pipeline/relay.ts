import { type AddressInfo, type Socket, connect, createServer } from 'node:net';

/** A TCP relay to a server on loopback, whose connections can be made to break at an exact byte. */
export async function breakingRelay(address: string) {
  const sockets = new Set<Socket>();
  let budget = Infinity;
  const destroyAll = () => sockets.forEach((socket) => socket.destroy());

  function carry(from: Socket, to: Socket) {
    sockets.add(from);
    from.on('error', () => {});
    from.on('close', () => (sockets.delete(from), to.destroy()));
    from.on('data', (chunk: Buffer) => {
      to.write(chunk.subarray(0, Math.min(chunk.length, budget)));
      budget -= chunk.length;
      if (budget > 0) return;
      budget = Infinity;
      relay.cuts++;
      destroyAll();
    });
  }

  const server = createServer({ noDelay: true }, (near) => {
    const far = connect({ host: '127.0.0.1', port: Number(address.split(':')[1]), noDelay: true });
    carry(near, far);
    carry(far, near);
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const relay = {
    address: `127.0.0.1:${(server.address() as AddressInfo).port}`,
    cuts: 0,
    /** Breaks once, when this many more bytes have passed in either direction. */
    breakAfter: (bytes: number) => void (budget = bytes),
    close: () => (server.close(), destroyAll()),
  };
  return relay;
}
