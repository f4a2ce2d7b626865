import fs from 'node:fs';
import { join } from 'node:path';
import { BfPipelineConfig } from '../p4runtime/generated/stratum';

/** The name of the `Pipeline` in p4/tna, which the compiler gives to its folder. */
const PROFILE = 'pipe';
const EVERY_PIPE = [0, 1, 2, 3];

/** A file is sent as it is. A folder of the Tofino compiler's output is packed as Stratum wants. */
export function readDeviceConfig(path: string): Uint8Array {
  if (!fs.statSync(path).isDirectory()) return fs.readFileSync(path);
  const read = (...names: string[]): Buffer => {
    const found = names.find((name) => fs.existsSync(join(path, name)));
    if (found) return fs.readFileSync(join(path, found));
    throw new Error(`a folder must hold the Tofino compiler's ${names.join(' or ')}`);
  };
  return BfPipelineConfig.encode({
    p4Name: 'p4pim',
    bfruntimeInfo: read('bfrt.json', 'bf-rt.json'),
    profiles: [
      {
        profileName: PROFILE,
        context: read(`${PROFILE}/context.json`),
        binary: read(`${PROFILE}/tofino.bin`, `${PROFILE}/tofino2.bin`),
        pipeScope: EVERY_PIPE,
      },
    ],
  });
}
