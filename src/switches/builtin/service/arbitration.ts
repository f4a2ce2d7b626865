import * as p4 from '../../../p4runtime/generated/p4runtime';
import type { Init } from '../../../p4runtime/protobuf';
import { Code } from '../../../p4runtime/status';
import type { StreamEnd } from '../../../p4runtime/transport';
import { invalid, refuse, type Rules } from './rules';

/** One controller's stream. */
export class ControllerStream {
  election: RoleElection | undefined;
  /** Stratum lets a backup have none. */
  id: bigint | undefined;

  constructor(readonly client: StreamEnd) {}

  send(message: Init<p4.StreamMessageResponse>): void {
    this.client.send(p4.StreamMessageResponse.encode(message));
  }
}

const toId = (id: p4.Uint128 | undefined): bigint => (id ? (id.high << 64n) | id.low : 0n);

/** The controllers of one device and role. */
class RoleElection {
  readonly connections = new Set<ControllerStream>();
  /** The id that is primary: the highest in use for PI, the highest ever seen for Stratum. */
  highest = -1n;

  constructor(
    readonly key: string,
    private readonly deviceId: bigint,
    private readonly role: string,
  ) {}

  get primary(): ControllerStream | undefined {
    for (const connection of this.connections) {
      if (connection.id === this.highest) return connection;
    }
    return undefined;
  }

  announce(to: ControllerStream): void {
    const { primary, highest, deviceId, role } = this;
    let status: { code: number; message: string } = { code: Code.OK, message: 'Is primary' };
    if (!primary) status = { code: Code.NOT_FOUND, message: 'Is backup, and there is no primary' };
    else if (primary !== to) status = { code: Code.ALREADY_EXISTS, message: 'Is backup' };
    const id = { high: highest >> 64n, low: BigInt.asUintN(64, highest) };
    const electionId = highest < 0n ? undefined : id;
    to.send({
      arbitration: { deviceId, electionId, status, role: role ? { name: role } : undefined },
    });
  }
}

/** Decides which controller may write. */
export class Arbitration {
  private readonly elections = new Map<string, RoleElection>();

  constructor(
    private readonly deviceId: bigint,
    private readonly rules: Rules,
  ) {}

  get primary(): ControllerStream | undefined {
    return this.elections.get(this.keyOf(this.deviceId, ''))?.primary;
  }

  update(connection: ControllerStream, update: p4.MasterArbitrationUpdate): void {
    const { stratum, maxStreams } = this.rules;
    const role = stratum ? (update.role?.name ?? '') : '';
    const key = this.keyOf(update.deviceId, role);
    this.checkDevice(update.deviceId);
    if (connection.election && connection.election.key !== key) {
      refuse(Code.FAILED_PRECONDITION, 'A stream cannot change its device or role');
    }
    const election = this.elections.get(key) ?? new RoleElection(key, update.deviceId, role);
    const id = stratum && !update.electionId ? undefined : toId(update.electionId);
    if (connection.election && connection.id === id && !stratum) return;
    if (!connection.election && election.connections.size >= maxStreams) {
      refuse(Code.RESOURCE_EXHAUSTED, `There are already ${maxStreams} controllers`);
    }
    const taken = [...election.connections].some((each) => each !== connection && each.id === id);
    if (taken && id !== undefined) invalid('Another controller has this election id');

    // Stratum tells everyone of each bid that the primary makes.
    const before =
      stratum && id !== undefined && id >= election.highest ? undefined : election.primary;
    connection.id = id;
    connection.election = election;
    election.connections.add(connection);
    this.elections.set(key, election);
    if (!this.elect(election, before)) election.announce(connection);
  }

  leave(connection: ControllerStream): void {
    const { election } = connection;
    if (!election) return;
    const before = election.primary;
    connection.election = undefined;
    election.connections.delete(connection);
    this.elect(election, before);
    if (!this.rules.stratum && election.connections.size === 0) this.elections.delete(election.key);
  }

  /** Throws unless a request with these fields may write. */
  authorize(request: { deviceId: bigint; electionId?: p4.Uint128; role: string }): void {
    const { deviceId, electionId, role } = request;
    const { stratum } = this.rules;
    this.checkDevice(deviceId);
    if (stratum && toId(electionId) === 0n) invalid('The election id must not be 0');
    const election = this.elections.get(this.keyOf(deviceId, stratum ? role : ''));
    const allowed = election ? election.primary?.id === toId(electionId) : !electionId;
    if (!allowed) refuse(Code.PERMISSION_DENIED, 'Not primary');
  }

  /** PI looks at the device id only when a pipeline is pushed. */
  checkDevice(deviceId: bigint): void {
    if (!this.rules.stratum) return;
    if (deviceId === 0n) invalid('The device id must not be 0');
    if (deviceId !== this.deviceId) refuse(Code.NOT_FOUND, `This is device ${this.deviceId}`);
  }

  private keyOf(deviceId: bigint, role: string): string {
    return `${deviceId} ${role}`;
  }

  /** If the primary has changed, tells everyone and returns true. */
  private elect(election: RoleElection, before: ControllerStream | undefined): boolean {
    if (!this.rules.stratum) election.highest = -1n;
    for (const { id } of election.connections) {
      if (id !== undefined && id > election.highest) election.highest = id;
    }
    if (election.primary === before) return false;
    for (const connection of [...election.connections]) election.announce(connection);
    return true;
  }
}
