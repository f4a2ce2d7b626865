import { builtinDevice } from './bench';
import { packetSuite } from './packet-suite';

describe('the P4 program on the built-in switch', () => packetSuite(builtinDevice));
