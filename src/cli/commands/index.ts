import type { Command } from 'commander';
import { register as decode } from './decode';
import { register as lab } from './lab';
import { register as run } from './run';
import { register as softSwitch } from './switch';

/** In the order that `--help` lists them. */
export const commands: readonly ((program: Command) => void)[] = [lab, run, softSwitch, decode];
