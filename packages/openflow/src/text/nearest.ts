/** Longer text is no misspelt name, and comparing it would be slow. */
const MAX_NAME_LENGTH = 100;

/** The candidate that `name` is most likely a slip for, if any is close. Case, `-` and `_` make no difference. */
export function nearestName(name: string, candidates: Iterable<string>): string | undefined {
  if (name.length > MAX_NAME_LENGTH) return undefined;
  const typed = fold(name);
  const tolerance = Math.max(1, Math.ceil(typed.length / 3));
  let best: string | undefined;
  let bestDistance = Number.POSITIVE_INFINITY;
  for (const candidate of candidates) {
    const folded = fold(candidate);
    const isCutShort = typed.length >= 4 && folded.startsWith(typed);
    if (!isCutShort && (Math.abs(typed.length - folded.length) > tolerance || countAbsent(typed, folded) > tolerance))
      continue;
    let distance = editDistance(typed, folded);
    // A name cut short, such as `output` for `output-action`, ranks after every true misspelling.
    if (distance > tolerance) {
      if (!isCutShort) continue;
      distance += MAX_NAME_LENGTH;
    }
    if (distance < bestDistance) [best, bestDistance] = [candidate, distance];
  }
  return best;
}

/** The end of a message about an unknown name: `; did you mean "priority"?`, or nothing. */
export function didYouMean(name: string, candidates: Iterable<string>): string {
  const nearest = nearestName(name, candidates);
  return nearest === undefined ? '' : `; did you mean "${nearest}"?`;
}

function fold(name: string): string {
  return name.toLowerCase().replace(/[-_\s]/g, '');
}

/** How many characters of `a` are nowhere in `b`. Each takes an edit, and counting them is quick. */
function countAbsent(a: string, b: string): number {
  let count = 0;
  for (let index = 0; index < a.length; index++) if (!b.includes(a[index])) count++;
  return count;
}

/** Insertions, deletions, substitutions and swaps of neighbours each count one. */
function editDistance(a: string, b: string): number {
  let older: number[] = [];
  let previous = Array.from({ length: b.length + 1 }, (_, index) => index);
  for (let i = 1; i <= a.length; i++) {
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      row[j] = Math.min(previous[j] + 1, row[j - 1] + 1, previous[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1));
      if (i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1]) row[j] = Math.min(row[j], older[j - 2] + 1);
    }
    [older, previous] = [previous, row];
  }
  return previous[b.length];
}
