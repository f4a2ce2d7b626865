import { defaults } from './support';

defaults.topology = 'hidden';

describe.each(['capacity', 'paths', 'restart', 'shared-tree', 'traffic'])(
  'with the topology hidden: %s',
  (name) => void jest.requireActual(`./${name}.test`),
);
