import { type ActionSpec, Slot, type TableSpec } from '../runtime/program';
import { and } from './arithmetic';
import { calculate } from './calculation';
import { type Code, join, js, lookUp, ProgramError, unsupported } from './code';
import { Scope } from './expression';
import type { ConditionalJson, PipelineJson, TableJson } from './json';
import type { Layout } from './layout';
import { byName, type Names } from './names';
import { tableSpec } from './table-spec';
import { parseHex, Value } from './value';

/** Turns each table and conditional into a function that ends by calling its successor. */
export class ControlCompiler {
  readonly tables: TableSpec[] = [];
  private readonly functions: Code[] = [];

  constructor(
    private readonly layout: Layout,
    private readonly names: Names,
    private readonly actions: ReadonlyMap<number, ActionSpec>,
  ) {}

  get code(): Code {
    return join(this.functions, js`\n`);
  }

  /** Returns the statement that runs the pipeline. */
  compile(pipeline: PipelineJson): Code {
    for (const { name } of pipeline.action_calls ?? []) unsupported('the action call', name);
    const nodes = byName<TableJson | ConditionalJson>([
      ...pipeline.tables,
      ...pipeline.conditionals,
    ]);
    const compiled = new Map<string, Code | undefined>();
    const goTo = (name: string | null | undefined): Code => {
      if (name === null || name === undefined) return js`return;`;
      if (!compiled.has(name)) {
        compiled.set(name, undefined);
        const node = lookUp(nodes, name, 'table or conditional');
        const scope = new Scope(this.layout);
        if ('expression' in node) {
          scope.add(js`if (${scope.condition(node.expression)}) ${goTo(node.true_next)}`);
          scope.add(goTo(node.false_next));
        } else this.apply(scope, pipeline, node, goTo);
        const index = this.functions.length;
        this.functions.push(js`function node${index}(s) {\n${scope.code}\n}`);
        compiled.set(name, js`return node${index}(s);`);
      }
      const jump = compiled.get(name);
      if (!jump) throw new ProgramError(`the control flow loops at ${name}`);
      return jump;
    };
    // A table that is never applied still takes entries.
    for (const { name } of pipeline.tables) goTo(name);
    return goTo(pipeline.init_table);
  }

  private apply(
    scope: Scope,
    pipeline: PipelineJson,
    table: TableJson,
    goTo: (name: string | null | undefined) => Code,
  ): void {
    const spec = tableSpec(this.layout, this.actions, table, this.tables.length);
    this.tables.push(spec);
    scope.add(js`const table = s.tables[${spec.index}];`);
    if (table.key.length) this.lookUpEntry(scope, table, spec);
    else scope.add(js`const hit = undefined;`);
    scope.add(js`let call = hit ?? table.defaultCall;`);
    if (table.type !== 'simple') this.selectMember(scope, pipeline, table);

    const next = new Map(Object.entries(table.next_tables));
    const onward = (action?: ActionSpec): Code => {
      if (next.has('__HIT__') || next.has('__MISS__')) {
        return js`if (hit) ${goTo(next.get('__HIT__'))} ${goTo(next.get('__MISS__'))}`;
      }
      return goTo(
        action && next.has(action.name) ? next.get(action.name) : table.base_default_next,
      );
    };
    scope.add(js`switch (call.action) {`);
    for (const action of spec.actions) {
      scope.add(js`case ${action.index}: action${action.index}(s, call.data);`);
      if (action.exits) scope.add(js`if (F[${Slot.exit}] !== 0) return;`);
      scope.add(onward(action));
    }
    scope.add(js`} ${onward()}`);
  }

  private lookUpEntry(scope: Scope, table: TableJson, spec: TableSpec): void {
    table.key.forEach(({ target, mask }, index) => {
      const { width, offset } = spec.keys[index]!;
      const bits = scope.raw(this.layout.field(target));
      const limbs = scope.limbs(mask ? and(bits, Value.of(scope, parseHex(mask))) : bits, width);
      limbs.forEach((limb, at) => scope.add(js`K[${offset + at}] = ${limb};`));
    });
    scope.add(js`const hit = table.lookUp(K);`);
    scope.add(js`if (hit) { hit.packets++; hit.bytes += s.frame.length;`);
    if (table.support_timeout) scope.add(js`if (hit.extras) hit.extras.lastHit = s.now;`);
    if (table.direct_meters) {
      const meter = lookUp(this.names.meters, table.direct_meters, 'meter');
      const cost = meter.countsBytes ? js`s.frame.length` : js`1`;
      const colour = js`hit.extras?.meter?.execute(s.now, ${cost}) ?? 0`;
      scope.write(
        this.layout.field(meter.target),
        Value.unsigned(scope, 2, () => colour),
      );
    }
    scope.add(js`}`);
  }

  private selectMember(scope: Scope, pipeline: PipelineJson, table: TableJson): void {
    const profiles = byName(pipeline.action_profiles);
    const { selector } = lookUp(profiles, table.action_profile, 'action profile');
    scope.add(js`if (hit) { const members = hit.extras.target.calls;`);
    const hash = selector ? calculate(scope, selector).limb(0) : js`0`;
    scope.add(js`call = members[(${hash} >>> 0) % members.length] ?? table.defaultCall; }`);
  }
}
