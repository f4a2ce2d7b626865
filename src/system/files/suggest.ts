/** Edits that turn `a` into `b`. Swapping two neighbours is one edit. */
function distance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const [above, row] = [rows[i - 1]!, [i]];
    for (let j = 1; j <= b.length; j++) {
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      row[j] = Math.min(
        above[j]! + 1,
        row[j - 1]! + 1,
        above[j - 1]! + (a[i - 1] === b[j - 1] ? 0 : 1),
        swapped ? rows[i - 2]![j - 2]! + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[a.length]![b.length]!;
}

const letters = (name: string): string => name.toLowerCase().replace(/[-_\s]/g, '');

/** The name that `word` was most likely meant to be, if any is close. */
export function closest(word: string, names: Iterable<string>): string | undefined {
  const typed = letters(word);
  const allowed = Math.min(3, Math.max(1, Math.floor(typed.length / 3)));
  let best: string | undefined;
  let least = allowed + 1;
  for (const name of names) {
    const known = letters(name);
    const near = Math.abs(known.length - typed.length) <= allowed && typed.length <= 64;
    const partOf = typed.length >= 4 && (known.startsWith(typed) || known.endsWith(typed));
    const edits = Math.min(near ? distance(typed, known) : Infinity, partOf ? allowed : Infinity);
    if (edits < least) [best, least] = [name, edits];
  }
  return best;
}

const MOST_LISTED = 40;

/** The tail of a message about an unknown name: the likeliest one, or else the choices. */
export function didYouMean(word: string, names: Iterable<string>): string {
  const known = [...names];
  const best = closest(word, known);
  if (best !== undefined) return `; did you mean "${best}"?`;
  if (known.length === 0 || known.length > MOST_LISTED) return '';
  return `; expected ${known.length > 1 ? 'one of ' : ''}${known.join(', ')}`;
}
