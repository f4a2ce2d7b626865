import type { RouterConfig } from '../config/router';
import type { Clock } from '../core/clock';
import type { LogFields, Logger, ProtocolEvent } from '../core/environment';
import type { Random } from '../core/random';
import { IN_SERVICE, withDrain } from '../router/drained';
import { Router } from '../router/router';
import type { IgpView } from './igp';
import type { Link } from './link';
import type { RouterPlan } from './plan/router';
import type { BootSwitch, LabSwitch, RunningSwitch } from './switches/switch';

/** OSPF's usual administrative distance. */
const IGP_PREFERENCE = 110;

/** A switch and its controllers. */
export interface LabRouter {
  readonly plan: RouterPlan;
  readonly powered: boolean;
  /** Undefined without power, and while it boots. */
  readonly switch: LabSwitch | undefined;
  /** The controller that is primary, or else the oldest that is running. */
  readonly controller: Router | undefined;
  /** Every running controller, oldest first. */
  readonly controllers: readonly Router[];
}

export interface NodeContext {
  readonly clock: Clock;
  readonly random: Random;
  readonly log: Logger;
  readonly boot: BootSwitch;
  readonly topologyHidden: boolean;
  /** By port, less one. */
  readonly links: readonly Link[];
  emit(event: ProtocolEvent): void;
  fail(error: unknown): void;
}

/** A logger that adds `fields()` to every entry. */
export function withFields(log: Logger, fields: () => LogFields): Logger {
  const at = (level: keyof Logger): Logger[keyof Logger] => {
    return (message, own) => log[level](message, { ...fields(), ...own });
  };
  return { error: at('error'), warn: at('warn'), info: at('info'), debug: at('debug') };
}

export class RouterNode implements LabRouter {
  powered = false;
  switch: RunningSwitch | undefined;
  controllers: Router[] = [];
  /** It outlasts controllers and power cuts, as a daemon's stored state does. */
  drained = IN_SERVICE;
  /** How many controllers should run, once the switch is up. */
  private wanted = 0;
  private started = 0;
  /** Controllers in the middle of a planned stop. */
  private readonly leaving = new Set<Router>();
  private igp: IgpView | undefined;
  /** Boots and shutdowns, one after the other. */
  private powering: Promise<void> = Promise.resolve();
  private powerCycle = 0;
  private portsUp = false;
  private held = false;

  constructor(
    public plan: RouterPlan,
    private readonly context: NodeContext,
  ) {
    for (const attachment of plan.spec.attachments) {
      context.links[attachment.port - 1]!.attach(attachment, {
        receive: ({ bytes }) => this.switch?.receive(attachment.port, bytes),
        setCarrier: () => this.tellCarrier(),
      });
    }
    this.configure(plan);
  }

  get controller(): Router | undefined {
    return this.controllers.find(({ role }) => role === 'primary') ?? this.controllers[0];
  }

  /** Whether frames would pass, were the ports not held. */
  get ready(): boolean {
    return this.portsUp && this.controller?.role === 'primary';
  }

  private get capacity(): number {
    return this.plan.standby ? 2 : 1;
  }

  /** Resolves when the switch is up and its controllers have been started. */
  powerOn(): Promise<void> {
    if (this.powered) return this.powering;
    this.powered = true;
    this.wanted = this.capacity;
    const cycle = ++this.powerCycle;
    return this.next(() => this.boot(cycle));
  }

  /** Takes effect at once, and resolves when the switch has gone. */
  powerOff(): Promise<void> {
    this.powered = false;
    this.powerCycle++;
    for (const controller of [...this.controllers, ...this.leaving]) controller.kill();
    this.leaving.clear();
    const running = this.switch;
    [this.controllers, this.wanted, this.switch] = [[], 0, undefined];
    return this.next(async () => running?.stop());
  }

  /** While held, no port has carrier. */
  holdPorts(held: boolean): void {
    this.held = held;
    this.tellCarrier();
  }

  startController(): void {
    if (!this.powered || this.wanted === this.capacity) {
      const why = this.powered ? 'its controller is running' : 'it has no power';
      return this.context.log.warn(`start-controller does nothing: ${why}`);
    }
    this.wanted++;
    this.startWanted();
  }

  stopController({ planned, goodbye }: { planned: boolean; goodbye: boolean }): void {
    if (this.wanted === 0) return this.context.log.warn('stop-controller does nothing: none runs');
    this.wanted--;
    const { controller } = this;
    if (!controller) return;
    this.controllers = this.controllers.filter((other) => other !== controller);
    if (!planned && !goodbye) return controller.kill();
    this.leaving.add(controller);
    controller.stop({ goodbye }).then(() => this.leaving.delete(controller), this.context.fail);
  }

  configure(plan: RouterPlan): void {
    this.plan = plan;
    for (const link of this.context.links)
      link.allowMtu(plan.config.interfaces[link.spec.name]!.mtu);
    for (const controller of this.controllers) {
      controller.reconfigure(this.configAs(controller.config.switch.role));
    }
  }

  setDrained(drained: boolean, link: string | undefined): void {
    this.drained = withDrain(this.drained, link, drained);
    for (const controller of this.controllers) controller.setDrained(drained, link);
  }

  setRouting(igp: IgpView): void {
    this.igp = igp;
    for (const controller of this.controllers) {
      this.giveRoutes(controller);
      if (!this.context.topologyHidden) controller.topologyChanged();
    }
  }

  private next(step: () => Promise<void>): Promise<void> {
    return (this.powering = this.powering.then(step).catch(this.context.fail));
  }

  private async boot(cycle: number): Promise<void> {
    const { clock, links, boot, fail } = this.context;
    const current = (): boolean => cycle === this.powerCycle;
    if (!current()) return;
    const running = await boot({
      clock,
      stratum: this.plan.stratum,
      transmit: (port, frame) => {
        if (current()) links[port - 1]?.inject(frame, this.plan.spec.name);
      },
      failed: (error) => current() && fail(error),
    });
    if (!current()) return running.stop();
    this.switch = running;
    this.portsUp = !running.portsReady;
    this.startWanted();
    running.portsReady
      ?.then(() => {
        this.portsUp ||= current();
        this.tellCarrier();
      })
      .catch(fail);
  }

  private tellCarrier(controllers = this.controllers): void {
    for (const { spec, state } of this.context.links) {
      const up = this.portsUp && !this.held && state !== 'down';
      for (const controller of controllers) controller.setCarrier(spec.name, up);
    }
  }

  private startWanted(): void {
    const { clock, random, log, emit } = this.context;
    while (this.switch && this.controllers.length < this.wanted) {
      const controller = new Router({
        config: this.configAs(this.controllers.length > 0 ? 'standby' : 'active'),
        clock,
        random: random.fork(`controller ${this.started++}`),
        log,
        transport: this.switch.connect(),
        drained: this.drained,
        extensions: this.plan.extensions,
        topology: this.context.topologyHidden ? undefined : () => this.igp!,
      });
      this.controllers.push(controller);
      this.tellCarrier([controller]);
      controller.onEvent(emit);
      this.giveRoutes(controller);
      controller.start();
    }
  }

  private configAs(role: RouterConfig['switch']['role']): RouterConfig {
    const { config } = this.plan;
    const target = this.switch?.target ?? config.switch.target;
    return { ...config, switch: { ...config.switch, role, target } };
  }

  private giveRoutes(controller: Router): void {
    const routes = this.igp!.routes(this.plan.spec.name).map(({ prefix, metric, nextHops }) => ({
      prefix,
      metric,
      preference: IGP_PREFERENCE,
      paths: nextHops,
    }));
    controller.setRoutes('igp', routes);
  }
}
