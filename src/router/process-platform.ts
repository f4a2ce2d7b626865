import type { RouterConfig } from '../config/router';
import { SettingsError } from '../system/files/problem';
import { liveChangeRefusal } from './changes';
import { linuxPorts } from './linux-ports';
import type { Platform, PortState, ReloadPreview } from './platform';
import type { Router } from './router';
import { changesBetween, withoutSecrets } from './setting-changes';

/** A router file, as it was written and as it was understood. */
export interface Loaded {
  readonly written: unknown;
  readonly parsed: RouterConfig;
}

/** The devices that the switch inside the router would fail to open. */
function missingDevices(running: RouterConfig, next: RouterConfig): string[] {
  const ports = linuxPorts(next);
  const open = new Set(Object.values(running.interfaces).map(({ device }) => device));
  return Object.entries(next.interfaces).flatMap(([name, { port, device }]) => {
    const missing = device !== undefined && !open.has(device) && ports.get(port)?.missing;
    return missing ? [`interfaces.${name}.device: ${missing}`] : [];
  });
}

/** The file and the Linux devices of a router that is a process of its own. */
export class ProcessPlatform implements Platform {
  failedReloads = 0;
  reloadFailed = false;

  constructor(
    private readonly router: Router,
    readonly file: string,
    private running: Loaded,
    private readonly load: () => Loaded,
    /** The frames that the switch inside the router was too slow to read, which Linux's counters omit. */
    private readonly unread: (port: number) => number,
  ) {}

  /** Reads the file again for `apply`, and keeps note of whether it was taken up. */
  async reload<T>(apply: (next: RouterConfig) => T | Promise<T>): Promise<T> {
    try {
      const next = this.load();
      const result = await apply(next.parsed);
      [this.running, this.reloadFailed] = [next, false];
      return result;
    } catch (error) {
      this.failedReloads++;
      this.reloadFailed = true;
      throw error;
    }
  }

  settings(): unknown {
    return withoutSecrets(this.running.written);
  }

  preview(): ReloadPreview {
    const { router } = this;
    const next = this.load();
    const refused = [
      liveChangeRefusal(router.config, next.parsed) ?? [],
      router.newUnmetNeeds(next.parsed).map((problem) => new SettingsError([problem]).message),
      missingDevices(router.config, next.parsed),
    ].flat();
    return { ok: refused.length === 0, changes: changesBetween(this.running, next), refused };
  }

  ports(): ReadonlyMap<number, PortState> {
    const withUnread = (port: number, state: PortState): PortState =>
      state.missing === undefined
        ? { ...state, receiveDrops: state.receiveDrops + this.unread(port) }
        : state;
    const ports = [...linuxPorts(this.router.config)];
    return new Map(ports.map(([port, state]) => [port, withUnread(port, state)]));
  }
}
