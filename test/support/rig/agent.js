// A multicast application on ordinary UDP sockets. It takes one JSON request a line, and answers each.
const { createSocket } = require('node:dgram');
const { once } = require('node:events');
const { createInterface } = require('node:readline');

const PORT = 5004;
// Packets are RTP, with their whole number in the timestamp.
const [RTP_VERSION_AND_TYPE, SEQUENCE, TIMESTAMP] = [0x8060, 2, 4];
const device = process.argv[2];
const [receivers, senders] = [new Map(), new Map()];
const isV6 = (address) => address.includes(':');

async function bind(address, port) {
  const type = isV6(address) ? 'udp6' : 'udp4';
  const socket = createSocket({ type, reuseAddr: true, recvBufferSize: 1 << 22 });
  await once(socket.bind(port, address), 'listening');
  return socket;
}

const commands = {
  async join({ id, group, source }) {
    const socket = await bind(group, PORT);
    const received = {};
    socket.on('message', (data, from) =>
      (received[from.address] ??= []).push(data.readUInt32BE(TIMESTAMP)),
    );
    if (source) socket.addSourceSpecificMembership(source, group);
    else socket.addMembership(group);
    receivers.set(id, { socket, received });
  },

  received: ({ id, source }) => receivers.get(id).received[source] ?? [],

  leave({ id }) {
    receivers.get(id).socket.close();
  },

  async send({ id, group, source, pps, size, count }) {
    const socket = await bind(source, 0);
    socket.setMulticastTTL(16);
    socket.setMulticastLoopback(false);
    socket.setMulticastInterface(isV6(group) ? `::%${device}` : source);
    const sender = { sent: 0 };
    sender.timer = setInterval(() => {
      const data = Buffer.alloc(size);
      data.writeUInt16BE(RTP_VERSION_AND_TYPE);
      data.writeUInt16BE(sender.sent & 0xffff, SEQUENCE);
      data.writeUInt32BE(sender.sent, TIMESTAMP);
      socket.send(data, PORT, group);
      if (++sender.sent === count) clearInterval(sender.timer);
    }, 1000 / pps);
    senders.set(id, sender);
  },

  sent: ({ id }) => senders.get(id).sent,

  stop({ id }) {
    clearInterval(senders.get(id).timer);
    return senders.get(id).sent;
  },
};

async function serve() {
  for await (const line of createInterface({ input: process.stdin })) {
    const request = JSON.parse(line);
    console.log(JSON.stringify((await commands[request.command](request)) ?? null));
  }
  process.exit();
}

serve();
