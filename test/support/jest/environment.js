// In Jest's sandbox, each read of a global calls into Node. A constant of the same name does not.
const { runInContext } = require('node:vm');
const { TestEnvironment } = require('jest-environment-node');

/** A test cannot replace these, so nothing that fake timers need belongs here. */
const GLOBALS = `Array, ArrayBuffer, BigInt, Boolean, Buffer, DataView, Error, Float64Array, Int32Array,
  JSON, Map, Math, Number, Object, Promise, Reflect, RegExp, Set, String, Symbol, Uint8Array,
  Uint16Array, Uint32Array, WeakMap, parseInt`;

module.exports = class extends TestEnvironment {
  constructor(config, context) {
    super(config, context);
    runInContext(`const { ${GLOBALS} } = globalThis;`, this.context);
  }
};
