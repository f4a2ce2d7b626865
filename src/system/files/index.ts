export { type Path, type Problem, SettingsError } from './problem';
export { SourceFile } from './source-file';
export { closest, didYouMean } from './suggest';
export { fileFailure, readText } from './text';
export { type Layer, validate } from './validate';
