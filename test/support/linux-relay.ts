/**
 * A program that joins two interfaces with `openPort`. It prints a JSON line for each carrier
 * change and each tagged frame, and takes `NAME HEX` lines to send.
 */
import { createInterface } from 'node:readline';
import { openPort, type Port } from '../../src/system/linux';

const report = (event: object) => console.log(JSON.stringify(event));
const ports: Port[] = process.argv.slice(2).map((name, index) =>
  openPort(name, {
    receive(frame) {
      const copy = Buffer.from(frame);
      if ([0x8100, 0x88a8].includes(copy.readUInt16BE(12)))
        report({ name, frame: copy.toString('hex') });
      ports[1 - index]?.send(copy);
    },
    carrier: (up) => report({ name, up }),
  }),
);
report({ ready: true });
createInterface(process.stdin)
  .on('line', (line) => {
    const [name, hex] = line.split(' ');
    ports.find((port) => port.name === name)!.send(Buffer.from(hex!, 'hex'));
  })
  .on('close', () => ports.forEach((port) => port.close()));
