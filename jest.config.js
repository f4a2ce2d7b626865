const common = {
  testEnvironment: 'node',
  transform: { '\\.ts$': ['@swc/jest', { jsc: { target: 'es2022' } }] },
  // The examples import the package by name, as a user would.
  moduleNameMapper: {
    '^p4pim/extension$': '<rootDir>/src/extensions/api',
    '^p4pim/(lab|p4runtime)$': '<rootDir>/src/$1',
  },
};

/** Suites that need root or outside programs. Each has its own `npm run test:NAME`. */
const outside = ['linux', 'bmv2', 'interop', 'package', 'web'];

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
      testPathIgnorePatterns: outside.map((name) => `<rootDir>/test/${name}/`),
    },
    ...outside.map((name) => ({
      ...common,
      displayName: name,
      testMatch: [`<rootDir>/test/${name}/**/*.test.ts`],
    })),
  ],
};
