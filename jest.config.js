// Jest's workers inherit these. A lab makes much short-lived garbage. And each test file loads the
// code afresh, so optimising it as eagerly as Node 20 does costs more than it saves.
process.execArgv.push('--min-semi-space-size=32', '--max-semi-space-size=64');
if (process.versions.node.startsWith('20.')) process.execArgv.push('--interrupt-budget=1000000');

const common = {
  testEnvironment: '<rootDir>/test/support/jest/environment.js',
  transform: { '\\.ts$': '<rootDir>/test/support/jest/transform.js' },
  // The examples import the package by name, as a user would.
  moduleNameMapper: {
    '^p4pim/extension$': '<rootDir>/src/extensions/api',
    '^p4pim/(lab|p4runtime)$': '<rootDir>/src/$1',
  },
};

/** Suites that need root or outside programs. Each has its own `npm run test:NAME`. */
const outside = ['linux', 'bmv2', 'interop', 'package', 'web'];

/** Campaigns, and reruns of other files. `npm run test:slow` runs them, and `npm test` does not. */
const slow = [
  'deploy/runbook',
  'extensions/mofrr/hidden',
  'extensions/rp-prune/figures',
  'lab/verify/command',
  'lab/verify/found',
  'lab/verify/violations',
  'maintenance/drain',
  'maintenance/move',
  'production/capacity',
  'production/flood',
  'production/interface-ids',
  'production/reload',
  'production/restart',
  'production/soak',
  'random/random',
  'surface/compare',
  'tofino/scenarios',
  'tofino/stratum',
  'upgrade/fixtures',
  'upgrade/traffic',
  'wire/public-captures',
].map((name) => `<rootDir>/test/${name}.test.ts`);

module.exports = {
  testTimeout: 120_000,
  // Jest leaves a core free by default, which on two cores means no parallel run at all.
  maxWorkers: '100%',
  workerIdleMemoryLimit: '1GB',
  projects: [
    {
      ...common,
      displayName: 'default',
      testMatch: ['<rootDir>/test/**/*.test.ts', '<rootDir>/examples/**/*.test.js'],
      testPathIgnorePatterns: [...outside.map((name) => `<rootDir>/test/${name}/`), ...slow],
    },
    { ...common, displayName: 'slow', testMatch: slow },
    ...outside.map((name) => ({
      ...common,
      displayName: name,
      testMatch: [`<rootDir>/test/${name}/**/*.test.ts`],
    })),
  ],
};
