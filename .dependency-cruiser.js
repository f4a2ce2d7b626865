// Which folder of src/ may import which. docs/architecture.md gives the reasons.

/** A folder may import those after it. */
const LAYERS = [
  ...['cli', 'tools', 'lab', 'daemon', 'web', 'api', 'show', 'router', 'switches', 'extensions'],
  ...['pipeline', 'protocols', 'p4runtime', 'system', 'forwarding', 'config', 'wire', 'core'],
];

const BASE = ['forwarding', 'config', 'wire', 'core'];

/** These may import less than their place allows: only what is listed, and themselves. */
const NARROWER = {
  switches: ['p4runtime', 'system', 'core'],
  'extensions/api': ['protocols/pim', 'protocols/bfd', ...BASE],
  pipeline: ['p4runtime', 'system', 'forwarding', 'core'],
  'protocols/pim': BASE,
  'protocols/rib': ['config', 'wire', 'core'],
  'protocols/membership': ['config', 'wire', 'core'],
  'protocols/bfd': ['config', 'wire', 'core'],
  p4runtime: ['system', 'core'],
  system: ['core'],
  forwarding: ['core'],
  config: ['core'],
  // The checker must not be able to share a mistake with the router.
  'lab/verify/check': [],
};

/** These do no I/O, so that a seed reproduces any run. */
const PURE = ['extensions', 'protocols', 'forwarding', 'wire'];

const within = (folders) => `^src/(${folders.join('|')})/`;
const rule = (name, from, to) => ({ name, severity: 'error', from, to });
const only = (name, folder, allowed) =>
  rule(name, { path: within([folder]) }, { path: '^src/', pathNot: within([folder, ...allowed]) });

module.exports = {
  forbidden: [
    ...LAYERS.map((folder, at) => only('imports-point-down', folder, LAYERS.slice(at))),
    ...Object.entries(NARROWER).map(([folder, allowed]) => only('narrower', folder, allowed)),
    rule('folder-has-a-layer', { path: '^src/[^/]+/', pathNot: within(LAYERS) }, {}),
    rule(
      'extension-uses-the-public-api',
      { path: '^src/extensions/(?!api/)([^/]+)/' },
      { path: '^src/', pathNot: '^src/extensions/($1/|api/index\\.ts$)' },
    ),
    rule('no-io', { path: within(PURE) }, { pathNot: '^(src|node_modules/zod)/' }),
    {
      // RFC 7761's machines refer to each other, so the subfolders of pim/ may too.
      ...rule('no-circle', { path: '^src/', pathNot: '^src/protocols/pim/' }, { circular: true }),
      scope: 'folder',
    },
  ],
  options: {
    doNotFollow: { path: 'node_modules' },
    // Type imports count too.
    tsPreCompilationDeps: true,
    tsConfig: { fileName: 'tsconfig.json' },
    enhancedResolveOptions: { exportsFields: ['exports'], conditionNames: ['require', 'node'] },
  },
};
