import type { AnyExtension } from '../extension';
import { helloMtu } from './hello-mtu';
import { mofrr } from './mofrr';

/** In the order in which they are asked: a later one has the last word. */
export const builtinExtensions: readonly AnyExtension[] = [helloMtu, mofrr];
