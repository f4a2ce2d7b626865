import type { Command } from 'commander';
import { register as decode } from './decode';

/** In the order that `--help` lists them. */
export const commands: readonly ((program: Command) => void)[] = [decode];
