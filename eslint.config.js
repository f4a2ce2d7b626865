const js = require('@eslint/js');
const ts = require('typescript-eslint');

/** The folders of src/ that each folder may import. The wiring folders, not listed, may use all. */
const mayImport = {
  core: [],
  wire: ['core'],
  config: ['core'],
  forwarding: ['core'],
  system: ['core'],
  rib: ['core', 'wire', 'config'],
  membership: ['core', 'wire', 'config'],
  bfd: ['core', 'wire', 'config'],
  pim: ['core', 'wire', 'config', 'forwarding'],
  extension: ['core', 'wire', 'config', 'forwarding', 'pim', 'bfd'],
  extensions: ['extension'],
  p4runtime: ['core', 'system'],
  softswitch: ['core', 'system', 'p4runtime', 'linux'],
  linux: ['core', 'system'],
  bmv2: ['core', 'system', 'p4runtime'],
  pipeline: ['core', 'system', 'forwarding', 'p4runtime'],
};
const wiring = ['router', 'lab', 'api', 'cli', 'web', 'show', 'files'];
const folders = [...Object.keys(mayImport), ...wiring];

/** These folders do no I/O and read no wall clock, so that a seed reproduces any run. */
const pure = ['wire', 'forwarding', 'rib', 'membership', 'bfd', 'pim', 'extension', 'extensions'];

const direction = (folder) => {
  const barred = folders.filter((other) => other !== folder && !mayImport[folder].includes(other));
  const patterns = [
    {
      regex: `^(\\.\\./)+(${barred.join('|')})(/|$)`,
      message: `${folder} may import only: ${mayImport[folder].join(', ') || 'itself'}.`,
    },
  ];
  if (folder === 'extensions') {
    patterns.push({
      regex: '^\\.\\./(?!\\.\\./extension$|extension$)',
      message: 'An extension uses the public API alone.',
    });
  }
  if (pure.includes(folder)) {
    patterns.push({ regex: '^(?!\\.|zod$)', message: `${folder} does no I/O.` });
  }
  return {
    files: [`src/${folder}/**`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
};

module.exports = ts.config(
  { ignores: ['dist/', 'coverage/', '**/generated/'] },
  js.configs.recommended,
  ts.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_' }] } },
  {
    files: ['**/*.js'],
    rules: { 'no-undef': 'off', '@typescript-eslint/no-require-imports': 'off' },
  },
  {
    files: ['src/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
      '@typescript-eslint/no-floating-promises': 'error',
    },
  },
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
  Object.keys(mayImport).map(direction),
  {
    files: ['src/lab/verify/check/**'],
    rules: {
      'no-restricted-imports': [
        'error',
        {
          patterns: [{ regex: '^\\.\\./', message: 'The checker shares no code with the router.' }],
        },
      ],
    },
  },
  {
    files: pure.map((folder) => `src/${folder}/**`),
    rules: {
      'no-restricted-globals': [
        'error',
        'Date',
        'performance',
        'process',
        'setTimeout',
        'setInterval',
        'setImmediate',
      ],
      'no-restricted-properties': ['error', { object: 'Math', property: 'random' }],
    },
  },
);
