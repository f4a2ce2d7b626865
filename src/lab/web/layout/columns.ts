/** Something to be placed: a router, a host, or the hub of a link that has not two members. */
export interface Vertex {
  readonly neighbors: Vertex[];
  /** May be fractional. Two rows of one column are at least 1 apart. */
  row: number;
  column: number;
}

const SWEEPS = 8;

/** Columns by distance from `root`, so that an edge joins one column to itself or to the next. */
function byDistance<V extends Vertex>(root: V, seen: Set<Vertex>): V[][] {
  const columns: V[][] = [];
  seen.add(root);
  for (let column = [root]; column.length > 0;) {
    columns.push(column);
    column = column
      .flatMap(({ neighbors }) => neighbors as V[])
      .filter((vertex) => !seen.has(vertex) && seen.add(vertex));
  }
  return columns;
}

/** Gives rows as near to `wanted` as can be, in that order and at least 1 apart. */
function spread(column: Vertex[], wanted: ReadonlyMap<Vertex, number>): void {
  column.sort((a, b) => wanted.get(a)! - wanted.get(b)!);
  const runs: { sum: number; size: number }[] = [];
  column.forEach((vertex, index) => {
    const run = { sum: wanted.get(vertex)! - index, size: 1 };
    while (runs.length > 0 && runs.at(-1)!.sum / runs.at(-1)!.size > run.sum / run.size) {
      const { sum, size } = runs.pop()!;
      Object.assign(run, { sum: run.sum + sum, size: run.size + size });
    }
    runs.push(run);
  });
  const offsets = runs.flatMap(({ sum, size }) => Array<number>(size).fill(sum / size));
  column.forEach((vertex, index) => (vertex.row = index + offsets[index]!));
}

/** Moves each vertex towards its neighbours on one `side` and in its own column, which undoes crossings. */
function sweep(columns: Vertex[][], side: number): void {
  for (const column of side < 0 ? columns : columns.toReversed()) {
    const wanted = column.map((vertex) => {
      const beside = vertex.neighbors.filter((other) => other.column !== vertex.column - side);
      const total = beside.reduce((sum, { row }) => sum + row, 0);
      return [vertex, beside.length > 0 ? total / beside.length : vertex.row] as const;
    });
    spread(column, new Map(wanted));
  }
}

/** Sweeps to and fro, and keeps the rows with which the edges climb the least. */
function untangle(columns: Vertex[][]): void {
  const all = columns.flat();
  let best = { climb: Infinity, rows: [] as number[] };
  for (let pass = 0; pass < SWEEPS; pass++) {
    sweep(columns, pass % 2 === 0 ? -1 : 1);
    const climb = all
      .flatMap(({ row, neighbors }) => neighbors.map((other) => (other.row - row) ** 2))
      .reduce((sum, each) => sum + each, 0);
    if (climb < best.climb) best = { climb, rows: all.map(({ row }) => row) };
  }
  all.forEach((vertex, index) => (vertex.row = best.rows[index]!));
}

/** Gives each vertex a column and a row. The first is at the left. Islands go one under another. */
export function arrange(vertices: readonly Vertex[]): void {
  const seen = new Set<Vertex>();
  let top = 0;
  for (const root of vertices) {
    if (seen.has(root)) continue;
    const columns = byDistance(root, seen);
    columns.forEach((all, column) =>
      all.forEach((each, row) => Object.assign(each, { column, row })),
    );
    untangle(columns);
    const island = columns.flat();
    const shift = top - Math.min(...island.map(({ row }) => row));
    for (const vertex of island) vertex.row += shift;
    top = Math.max(...island.map(({ row }) => row)) + 1;
  }
}
