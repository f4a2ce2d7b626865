// Each case edits a release's report, as a change to the source would.
import { breaksBetween } from './compare';
import { loadReports } from './declarations';
import { readRelease } from './reports';

const release = readRelease('6e6ccfe');
const [MAIN, LAB, CLIENT, EXTENSION] = ['p4pim', 'p4pim-lab', 'p4pim-p4runtime', 'p4pim-extension'];

/** What it shows, the report, the text and what replaces it, and the break that must be found. */
// prettier-ignore
const BREAKS = [
  ['a function removed', MAIN, 'export function checkFile', 'function checkFile', 'checkFile: removed'],
  ['a parameter added', MAIN, 'checkFile(path: string', '$&, strict: boolean', '(strict): added, and required'],
  ['a parameter removed', MAIN, 'stop(cause?: string)', 'stop()', 'stop(cause): removed'],
  ['a parameter made required', MAIN, 'options?: StartOptions', 'options: StartOptions', '(options): now required'],
  ["a method's parameter narrowed", LAB, 'runFor(time: Time)', 'runFor(time: number)', 'runFor(time): was'],
  ["a constructor's parameter added", CLIENT, 'constructor(options: ClientOptions', '$&, id: number', '(id): added'],
  ['a member removed', LAB, 'readonly maxGapMs: number;', '', 'maxGapMs: removed'],
  ['a member retyped', LAB, 'maxGapMs: number', 'maxGapMs: string', 'maxGapMs: was number, is string'],
  ['a member made optional', LAB, 'maxGapMs: number', 'maxGapMs?: number', 'maxGapMs: now optional'],
  ['a result that may be absent', LAB, 'get now(): number', '$& | undefined', 'now: was number'],
  ['a result made asynchronous', LAB, 'report(): Report', 'report(): Promise<Report>', 'report().ok: removed'],
  ['a list made readonly', CLIENT, 'Promise<Outcome[]>', 'Promise<readonly Outcome[]>', 'write()[]: was'],
  ['an option removed', MAIN, 'readonly logLevel?: LogLevel;', '', 'logLevel: removed'],
  ['a required option added', MAIN, 'interface StartOptions {', '$& name: string;', 'name: added, and required'],
  ["a method added to the user's logger", MAIN, 'interface Logger {', '$& trace(): void;', 'trace: added'],
  ['a choice removed', LAB, "Target = 'builtin' | 'bmv2'", "Target = 'builtin'", 'is "builtin"'],
  ['an unexported alias narrowed', MAIN, "'text' | 'json'", "'text'", 'logFormat: was'],
  ['an unexported interface retyped', MAIN, 'line: number', 'line: string', 'line: was'],
  ["an event's argument retyped", CLIENT, 'packet: [Packet]', 'packet: [Uint8Array]', 'packet[].payload: removed'],
  ['a base class dropped', MAIN, 'OperationError extends Error', 'OperationError', 'was Error'],
  ["a hook's argument retyped", EXTENSION, 'sendingMtu(mtu: number', 'sendingMtu(mtu: bigint', 'sendingMtu(mtu): was'],
  ['a kind of message changed', EXTENSION, 'readonly nullRegister: boolean;', '', 'nullRegister: removed'],
  ['a generic type changed', EXTENSION, 'Capitalize<', 'Uppercase<', 'its definition changed'],
  ["a generic type's member removed", EXTENSION, 'readonly passive: boolean;', '', 'passive: removed'],
  ["a schema's result retyped", EXTENSION, 'duration: z.ZodType<number', 'duration: z.ZodType<string', 'duration[]: was'],
  ["a namespace's function changed", EXTENSION, 'listFault(value: Uint8Array', 'listFault(value: string', 'listFault(value): was'],
  ['an abstract method added', EXTENSION, 'abstract class Clock {', '$& abstract tick(): void;', 'tick: added'],
] as const;

// prettier-ignore
const ADDITIONS = [
  ['an export', MAIN, 'export function checkFile', 'export const more: number;\n$&'],
  ['an optional parameter', MAIN, 'checkFile(path: string', '$&, strict?: boolean'],
  ['a wider parameter', MAIN, 'checkFile(path: string', '$& | URL'],
  ['an overload', MAIN, 'export function checkFile', '$&(path: URL, strict: true): void;\n$&'],
  ['an option', MAIN, 'interface StartOptions {', '$& name?: string;'],
  ['a value in a set', MAIN, "FileKind = 'router'", "$& | 'fleet'"],
  ['a new name for an unexported type', MAIN, /\bPosition\b/g, 'Place'],
  ['a method', LAB, 'export class Lab {', '$& pause(): void;'],
  ['a field of a report', LAB, 'interface ReceiverRow {', '$& late: number;'],
  ['a member behind `controller`', LAB, 'type Router = object', 'type Router = { pim: number }'],
  ['an event', CLIENT, 'interface ClientEvents {', '$& digest: [number];'],
  ['a member of a view', EXTENSION, 'interface FlowView extends Flow {', '$& vrf: string;'],
  ['a hook', EXTENSION, 'interface PimObservers {', '$& drained(): void;'],
  ["a hook's argument", EXTENSION, 'drChanged(link: InterfaceView', '$&, dr: Address'],
  ['a kind of message', EXTENSION, 'PimMessage = Hello', "$& | { type: 'graft' }"],
] as const;

const CASES = [...BREAKS, ...ADDITIONS];
let breaksOf: (name: string) => string[];

beforeAll(() => {
  const edited = CASES.map(([name, entry, text, replacement]) => {
    const report = release[entry].replace(text, replacement);
    if (report === release[entry]) throw new Error(`"${name}" changes nothing`);
    return { [entry]: report };
  });
  const { checker, versions } = loadReports([release, ...edited]);
  breaksOf = (name) => {
    const index = CASES.findIndex(([each]) => each === name);
    const entry = CASES[index][1];
    return breaksBetween(checker, { [entry]: versions[0][entry] }, versions[index + 1]);
  };
});

test.each(BREAKS)('it refuses %s', (name, _entry, _text, _replacement, expected) =>
  expect(breaksOf(name).join('\n')).toContain(expected),
);

test.each(ADDITIONS.map(([name]) => name))('it allows %s', (name) =>
  expect(breaksOf(name)).toEqual([]),
);
