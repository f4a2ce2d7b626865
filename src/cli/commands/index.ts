import type { Command } from 'commander';
import { register as check } from './check';
import { register as clear } from './clear';
import { register as compile } from './compile';
import { register as coverage } from './coverage';
import { register as decode } from './decode';
import { register as drain } from './drain';
import { register as init } from './init';
import { register as lab } from './lab';
import { register as reload } from './reload';
import { register as run } from './run';
import { register as schema } from './schema';
import { register as selftest } from './selftest';
import { register as show } from './show';
import { register as stop } from './stop';
import { register as softSwitch } from './switch';
import { register as trace } from './trace';
import { register as verify } from './verify';
import { register as why } from './why';

/** In the order that `--help` lists them. */
export const commands: readonly ((program: Command) => void)[] = [
  lab,
  verify,
  run,
  show,
  why,
  trace,
  clear,
  reload,
  drain,
  stop,
  check,
  selftest,
  coverage,
  init,
  schema,
  compile,
  softSwitch,
  decode,
];
