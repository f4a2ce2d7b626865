import { type InterfaceId, MAX_INTERFACE_ID } from '../core/interface';
import type { Refuse } from './extension-checks';
import type { RibConfig } from './rib';
import type { SwitchSettings } from './switch';

/** A Tofino port's number is its pipe, then 7 bits of port within the pipe. */
const TOFINO = { pipes: 4, pipeStride: 128, portsInPipe: 72 };

/** One stage of a Tofino holds the punt meters of 11 bits of id: `PORT_INTERFACE_BITS` in p4/tna. */
export const maxInterfaceId = (target: SwitchSettings['target'] | undefined): InterfaceId =>
  target === 'tofino' ? 2047 : MAX_INTERFACE_ID;

/** v1model's ports have 9 bits, and 511 means drop. */
const V1MODEL_LAST_PORT = 510;

function whyNoPort(target: SwitchSettings['target'], port: number): string | undefined {
  if (target !== 'tofino') {
    if (port <= V1MODEL_LAST_PORT) return undefined;
    return `target ${target} has no port ${port}: expected at most ${V1MODEL_LAST_PORT}`;
  }
  const { pipes, pipeStride, portsInPipe } = TOFINO;
  if (port < pipes * pipeStride && port % pipeStride < portsInPipe) return undefined;
  return (
    `target tofino has no port ${port}: expected the chip's own number, ` +
    `which is ${pipeStride} × pipe + 0 to ${portsInPipe - 1}, and not a translated one`
  );
}

/** Refuses what the target cannot do. */
export function checkTarget(config: RibConfig & { switch: SwitchSettings }, refuse: Refuse): void {
  const { target, deviceId, cpuPort, pipeline } = config.switch;
  const checkPort = (path: string[], port: number): void => {
    const why = whyNoPort(target, port);
    if (why) refuse(path, why);
  };
  if (target === 'tofino' && deviceId === 0)
    refuse(['switch', 'device-id'], 'Stratum refuses device id 0');
  if (target === 'tofino' && !pipeline) {
    refuse(['switch', 'pipeline'], 'target tofino needs the program as compiled for your chip');
  }
  if (target === 'tofino' && Object.keys(config.interfaces).length > maxInterfaceId(target)) {
    refuse(['interfaces'], `target tofino has meters for ${maxInterfaceId(target)} interfaces`);
  }
  if (cpuPort !== undefined) checkPort(['switch', 'cpu-port'], cpuPort);
  for (const [name, { port }] of Object.entries(config.interfaces)) {
    checkPort(['interfaces', name, 'port'], port);
  }
}
