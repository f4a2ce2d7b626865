// Compiles TypeScript with swc, whose exports are getters. Under Jest, V8 cannot inline those, and
// every call into another module pays for one. So a module that has loaded gets plain exports.
const { createHash } = require('node:crypto');
const { readFileSync } = require('node:fs');
const { createTransformer } = require('@swc/jest');

const swc = createTransformer({ jsc: { target: 'es2022' } });
const version = createHash('sha256').update(readFileSync(__filename)).digest('hex').slice(0, 8);

// In a circle of imports a getter may throw, as its value is yet to come. The getters then stay.
const PLAIN_EXPORTS = `
try {
  const plain = Object.fromEntries(Object.entries(module.exports));
  module.exports = Object.defineProperty(plain, '__esModule', { value: true });
} catch {}`;

module.exports = {
  getCacheKey: (...args) => swc.getCacheKey(...args) + version,
  process(source, path, options) {
    const result = swc.process(source, path, options);
    // A variable that changes needs its getter.
    if (/^export (let|var) /m.test(source)) return result;
    const code = result.code.replace(/\n\/\/# sourceMappingURL=|$/, (end) => PLAIN_EXPORTS + end);
    return { ...result, code };
  },
};
