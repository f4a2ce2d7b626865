/** `p4pim`: runs a router inside another program, and checks files. */
export { type Checked, checkFile } from './tools/check';
export type { Logger, ProtocolEvent } from './core/environment';
export { InputError, OperationError } from './core/errors';
export { type Problem, SettingsError } from './system/files/problem';
export type { StopRequest } from './api/maintenance';
export { type RunningRouter, type StartOptions, startRouter } from './daemon/start';
export type { DrainRequest } from './show/drain/drain';
export type { DrainReport } from './show/drain/report';
export { VERSION } from './system/version';
