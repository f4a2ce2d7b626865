/** The parts of BMv2's JSON format that we read. Nothing here is trusted until it is checked. */

export interface Operand {
  type: string;
  value: unknown;
  bitwidth?: number;
}

export interface Operation {
  op: string;
  left: Operand | null;
  right: Operand;
  cond?: Operand;
}

export interface Primitive {
  op: string;
  parameters: Operand[];
}

interface Named {
  name: string;
  id: number;
}

export interface HeaderTypeJson extends Named {
  fields: [name: string, width: number | '*', signed?: boolean | number][];
  max_length?: number;
}

export interface StateJson extends Named {
  parser_ops: Primitive[];
  transition_key: Operand[];
  transitions: {
    type?: string;
    value: string | null;
    mask: string | null;
    next_state: string | null;
  }[];
}

export interface ParserJson extends Named {
  init_state: string;
  parse_states: StateJson[];
}

export interface ActionJson extends Named {
  runtime_data: { name: string; bitwidth: number }[];
  primitives: Primitive[];
}

export interface CallJson {
  action_id: number;
  action_data?: string[];
}

export interface MatchJson {
  match_type: string;
  key?: string;
  mask?: string;
  prefix_length?: number;
  start?: string;
  end?: string;
}

export interface TableJson extends Named {
  key: { match_type: string; target: unknown; mask: string | null }[];
  type: string;
  action_profile?: string;
  max_size: number;
  support_timeout?: boolean;
  direct_meters?: string | null;
  action_ids: number[];
  next_tables: Record<string, string | null>;
  base_default_next: string | null;
  default_entry?: CallJson;
  entries?: { match_key: MatchJson[]; action_entry: CallJson; priority?: number }[];
}

export interface ConditionalJson extends Named {
  expression: Operand;
  true_next: string | null;
  false_next: string | null;
}

export interface CalculationJson {
  algo: string;
  input: Operand[];
}

export interface PipelineJson extends Named {
  init_table: string | null;
  tables: TableJson[];
  conditionals: ConditionalJson[];
  action_profiles?: (Named & { selector?: CalculationJson })[];
  action_calls?: Named[];
}

export interface ChecksumJson {
  target: unknown;
  type: string;
  calculation: string;
  verify?: boolean;
  update?: boolean;
  if_cond?: Operand | null;
}

export interface ArrayJson extends Named {
  size: number;
  is_direct?: boolean;
}

export interface ProgramJson {
  __meta__?: { version?: number[] };
  header_types: HeaderTypeJson[];
  headers: (Named & { header_type: string; metadata: boolean })[];
  header_stacks?: (Named & { header_ids: number[] })[];
  header_unions?: (Named & { header_ids: number[] })[];
  header_union_stacks?: Named[];
  field_lists?: (Named & { elements: Operand[] })[];
  learn_lists?: (Named & { elements: Operand[] })[];
  errors?: [string, number][];
  parsers: ParserJson[];
  deparsers: (Named & { order: string[]; primitives?: Primitive[] })[];
  meter_arrays?: (ArrayJson & { type: string; result_target?: unknown })[];
  counter_arrays?: ArrayJson[];
  register_arrays?: (ArrayJson & { bitwidth: number })[];
  calculations?: (Named & CalculationJson)[];
  actions: ActionJson[];
  pipelines: PipelineJson[];
  checksums?: ChecksumJson[];
  extern_instances?: (Named & { type: string })[];
}
