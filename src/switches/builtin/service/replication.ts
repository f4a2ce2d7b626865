import type * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import type { Replica } from '../runtime/state';
import { checkPresence, type Context, DELETE, type Entities } from './context';
import { invalid, refuse } from './rules';

const PORTS = 512;

interface WrittenReplica extends Replica {
  /** The length of `port` if that field was used, and 0 for `egress_port`. */
  readonly portBytes: number;
}

interface Stored {
  readonly replicas: readonly Replica[];
}

const nodesOf = (group: Stored | undefined): number =>
  new Set(group?.replicas.map(({ instance }) => instance)).size;

const encodeReplicas = ({ replicas }: Stored): Init<p4.Replica>[] =>
  (replicas as WrittenReplica[]).map(({ port, instance, portBytes }) => {
    if (portBytes === 0) return { egressPort: port, instance };
    const bytes = Uint8Array.of(port >>> 24, port >>> 16, port >>> 8, port);
    return { port: bytes.subarray(4 - portBytes), instance };
  });

function* select<T>(from: Map<number, T>, id: number, what: string): Generator<[number, T]> {
  if (id === 0) yield* from;
  else yield [id, from.get(id) ?? refuse(Code.NOT_FOUND, `${what} ${id} does not exist`)];
}

/** Multicast groups and clone sessions. */
export class Replication {
  private nodes = 0;

  constructor(private readonly context: Context) {}

  write(type: number, entry: p4.PacketReplicationEngineEntry): void {
    if (entry.multicastGroupEntry) this.writeGroup(type, entry.multicastGroupEntry);
    else if (entry.cloneSessionEntry) this.writeSession(type, entry.cloneSessionEntry);
    else invalid('Expected a multicast group or a clone session');
  }

  *read({ multicastGroupEntry, cloneSessionEntry }: p4.PacketReplicationEngineEntry): Entities {
    const { groups, sessions } = this.context.state;
    if (multicastGroupEntry) {
      const wanted = multicastGroupEntry.multicastGroupId;
      this.checkGroupId(wanted);
      for (const [multicastGroupId, group] of select(groups, wanted, 'Multicast group')) {
        const entry = { multicastGroupId, replicas: encodeReplicas(group) };
        yield { packetReplicationEngineEntry: { multicastGroupEntry: entry } };
      }
    } else if (cloneSessionEntry) {
      for (const [sessionId, session] of select(sessions, cloneSessionEntry.sessionId, 'Session')) {
        const entry = { ...session, sessionId, replicas: encodeReplicas(session) };
        yield { packetReplicationEngineEntry: { cloneSessionEntry: entry } };
      }
    } else invalid('Expected a multicast group or a clone session');
  }

  private checkGroupId(id: number): void {
    const { maxGroupId, stratum } = this.context.rules;
    if (id <= maxGroupId) return;
    refuse(stratum ? Code.INVALID_ARGUMENT : Code.OUT_OF_RANGE, `Group ids end at ${maxGroupId}`);
  }

  private writeGroup(type: number, entry: p4.MulticastGroupEntry): void {
    const { groups } = this.context.state;
    const id = entry.multicastGroupId;
    if (id === 0) invalid('0 is not a group id');
    this.checkGroupId(id);
    checkPresence(type, groups.has(id), `Multicast group ${id}`);
    this.store(groups, id, type === DELETE ? undefined : { replicas: this.decode(entry.replicas) });
  }

  private writeSession(type: number, entry: p4.CloneSessionEntry): void {
    const { rules, state } = this.context;
    const { sessionId: id, classOfService, packetLengthBytes } = entry;
    if (id < 1 || id > rules.maxSessionId) invalid(`Session ids are 1 to ${rules.maxSessionId}`);
    checkPresence(type, state.sessions.has(id), `Clone session ${id}`);
    if (type === DELETE) return this.store(state.sessions, id, undefined);
    const replicas = this.decode(entry.replicas);
    if (rules.stratum) {
      if (replicas.length !== 1) invalid('Stratum takes exactly one replica in a clone session');
      if (replicas[0]!.port === 0) invalid('The replica needs an egress_port');
      if (replicas[0]!.instance !== 0) invalid("A clone session's instance must be 0");
      if (classOfService > 7) invalid('class_of_service must be from 0 to 7');
      if (packetLengthBytes < 0 || packetLengthBytes > 0xffff) invalid('Bad packet_length_bytes');
    } else if (classOfService) refuse(Code.UNIMPLEMENTED, 'BMv2 has no class of service');
    else if (packetLengthBytes) refuse(Code.UNKNOWN, 'BMv2 cannot truncate in a clone session');
    const session = { replicas, classOfService, packetLengthBytes };
    this.store(state.sessions, id, session);
  }

  private store<T extends Stored>(into: Map<number, T>, id: number, group: T | undefined): void {
    const { capacity, rules, state } = this.context;
    const nodes = this.nodes + nodesOf(group) - nodesOf(into.get(id));
    if (nodes > capacity.nodes) refuse(rules.full, `All ${capacity.nodes} nodes are in use`);
    if (!into.has(id) && state.groups.size + state.sessions.size >= capacity.groups) {
      refuse(rules.full, `All ${capacity.groups} multicast groups are in use`);
    }
    this.nodes = nodes;
    if (group) into.set(id, group);
    else into.delete(id);
  }

  private decode(given: readonly p4.Replica[]): WrittenReplica[] {
    const replicas = given
      .map((replica) => this.decodeReplica(replica))
      .sort((a, b) => a.instance - b.instance || a.port - b.port);
    replicas.forEach(({ port, instance }, index) => {
      const before = replicas[index - 1];
      if (before?.port === port && before.instance === instance) invalid('A replica is repeated');
      // BMv2 takes such a port without a word, and then sends to a wrong one.
      if (port >= PORTS) invalid(`Ports end at ${PORTS - 1}`);
    });
    return replicas;
  }

  private decodeReplica({ egressPort, port: bytes, instance }: p4.Replica): WrittenReplica {
    if (this.context.rules.stratum) {
      if (instance > 0xffff) invalid('An instance must fit in 16 bits');
      return { port: egressPort ?? 0, instance, portBytes: 0 };
    }
    if (egressPort !== undefined) return { port: egressPort, instance, portBytes: 0 };
    if (!bytes?.length) invalid('A replica needs a port');
    if (bytes.length > 4) refuse(Code.UNIMPLEMENTED, 'A port has at most 4 bytes');
    const port = bytes.reduce((sum, byte) => sum * 256 + byte, 0);
    return port > 0 ? { port, instance, portBytes: bytes.length } : invalid('A port cannot be 0');
  }
}
