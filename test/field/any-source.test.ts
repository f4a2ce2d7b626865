import { anySourceSuite } from './any-source-suite';

anySourceSuite({});
