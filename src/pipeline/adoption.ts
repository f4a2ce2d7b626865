import { isDeepStrictEqual } from 'node:util';
import type { Environment } from '../core/environment';
import type { P4RuntimeClient } from '../p4runtime/client';
import type { P4Info } from '../p4runtime/p4info';
import type { RunningProgram } from '../p4runtime/pipeline-config';
import { featuresLackedBy } from './features';
import { obstaclesIn, releasedP4Info } from './program';
import type { ProgramStatus } from './types';

/** A program with none of these is not one of p4pim's, and so forwards no flow of ours. */
const OWN_TABLES = ['source_groups_v4', 'source_groups_v6', 'group_roles'];
const REMEDY = '"p4pim reload --pipeline" loads the configured one, which empties the switch';

/** Decides whether the program that the switch runs stays, and says what that program lacks. */
export class Adoption {
  /** Undefined until this controller has had the switch, and while another has it. */
  status: ProgramStatus | undefined;
  private adopted: P4Info | undefined;
  private current: P4Info | undefined;

  /** `ordered` says that the settings name a program, and so ask for it to be loaded at the start. */
  constructor(
    private readonly env: Environment,
    private ordered: boolean,
  ) {}

  /** Answers the client's `adopt`. */
  choose({ cookie, p4info = releasedP4Info(cookie) }: RunningProgram): P4Info | undefined {
    if (this.ordered) return undefined;
    if (!p4info) throw new Error(`it runs another program, and gives no P4Info for it. ${REMEDY}`);
    if (!OWN_TABLES.some((name) => p4info.tables.find(name))) {
      const message = "The switch runs a program that is not p4pim's, which will be replaced";
      return void this.env.emit({ type: 'pipeline-foreign', message });
    }
    const obstacles = obstaclesIn(p4info);
    if (obstacles) throw new Error(`its program cannot be driven, as it ${obstacles}. ${REMEDY}`);
    // The same object on each reconnection, so that nothing takes it for a change.
    if (!isDeepStrictEqual(p4info.message, this.adopted?.message)) this.adopted = p4info;
    return this.adopted;
  }

  /** `changed` is called as a term begins, if the last had another program or there was none. */
  follow(client: P4RuntimeClient, changed: (p4info: P4Info) => void): void {
    client.on('backup', () => {
      // Taking over from a controller that has been forwarding is no order to empty its switch.
      this.ordered = false;
      this.status = this.current = undefined;
    });
    client.on('primary', () => {
      this.ordered = false;
      if (client.p4info === this.current) return;
      this.announce(client.p4info);
      changed(client.p4info);
    });
  }

  private announce(p4info: P4Info): void {
    const adopted = p4info === this.adopted;
    const lacks = featuresLackedBy(p4info).map(({ name }) => name);
    this.current = p4info;
    this.status = { adopted, lacks };
    if (adopted) {
      const message = `Keeping the pipeline that the switch runs. ${REMEDY}`;
      this.env.emit({ type: 'pipeline-adopted', message });
    }
    if (lacks.length > 0) {
      const message = `The switch's pipeline lacks these features: ${lacks.join(', ')}`;
      this.env.emit({ type: 'pipeline-limited', message });
    }
  }
}
