export { findBmv2, requireBmv2 } from './locate';
export { type Bmv2Options, Bmv2Switch } from './switch';
