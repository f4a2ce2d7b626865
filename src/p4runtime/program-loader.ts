import { errorMessage } from '../core/environment';
import * as p4 from './generated/p4runtime';
import { P4Info } from './p4info';
import {
  cookieOf,
  fetchPipeline,
  type PipelineConfig,
  pushRequest,
  type RunningProgram,
} from './pipeline-config';
import { Code, toRpcError } from './status';
import { RpcError, type Transport } from './transport';

const { COOKIE_ONLY, P4INFO_AND_COOKIE } = p4.GetForwardingPipelineConfigRequestResponseType;

/** The client's `adopt` would neither keep the switch's program nor have it replaced. */
export class ProgramRefused extends RpcError {}

export function loadFailure(cause: unknown): RpcError {
  if (cause instanceof ProgramRefused) return cause;
  const { code, message } = toRpcError(cause);
  return new RpcError(code, `cannot load the P4 program: ${message}`);
}

/** One term's way to the switch. */
export interface LoaderLink {
  readonly transport: Transport;
  readonly deviceId: bigint;
  readonly electionId: p4.Uint128;
  readonly deadlineMs: number;
  readonly pushDeadlineMs: number;
  readonly adopt: ((running: RunningProgram) => P4Info | undefined) | undefined;
  /** Removes what would outlast a push. */
  clear(): Promise<void>;
  isCurrent(): boolean;
}

/** Settles which program the switch runs, at the start of a term. */
export class ProgramLoader {
  constructor(private readonly link: LoaderLink) {}

  /** Gives the names to use from now on, and says whether `pipeline` had to be pushed. */
  async load(pipeline?: PipelineConfig): Promise<{ p4info?: P4Info; pushed: boolean }> {
    if (!pipeline) return { p4info: await this.readP4Info(), pushed: false };
    const { link } = this;
    const running = await this.fetch(COOKIE_ONLY);
    const cookie = running?.cookie?.cookie;
    if (cookie === cookieOf(pipeline)) return { p4info: pipeline.p4info, pushed: false };
    const adopted = running && (await this.offer(cookie));
    if (adopted) return { p4info: adopted, pushed: false };
    if (running) await link.clear();
    if (!link.isCurrent()) return { pushed: false };
    const request = pushRequest(pipeline, link.deviceId, link.electionId);
    await link.transport.call('SetForwardingPipelineConfig', request, link.pushDeadlineMs);
    return { p4info: pipeline.p4info, pushed: true };
  }

  async readP4Info(): Promise<P4Info | undefined> {
    const running = await this.fetch(P4INFO_AND_COOKIE);
    return running?.p4info && new P4Info(running.p4info);
  }

  private async offer(cookie: bigint | undefined): Promise<P4Info | undefined> {
    const { adopt } = this.link;
    if (!adopt) return undefined;
    const read = await this.readP4Info().catch((error) => {
      if (toRpcError(error).code !== Code.UNIMPLEMENTED) throw error;
    });
    // Some switches answer with an empty config when they have no program.
    const p4info = read?.tables.all.length ? read : undefined;
    if (!p4info && !cookie) return undefined;
    try {
      return adopt({ cookie, p4info });
    } catch (error) {
      throw new ProgramRefused(Code.FAILED_PRECONDITION, errorMessage(error));
    }
  }

  private fetch(responseType: number): Promise<p4.ForwardingPipelineConfig | undefined> {
    const { transport, deviceId, deadlineMs } = this.link;
    return fetchPipeline(transport, { deviceId, responseType }, deadlineMs);
  }
}
