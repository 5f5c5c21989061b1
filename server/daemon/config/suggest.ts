/** A name without its letter case and separators, so that `max-sessions` equals `MAX_SESSIONS` and `maxSessions`. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_-]/g, "");
}

/** "; did you mean X?" for the name that `word` most likely misspells, or nothing. */
export function suggest(word: string, names: readonly string[], prefix = ""): string {
  const wanted = foldName(word).slice(0, 64);
  let nearest = names.find((name) => wanted.length >= 4 && foldName(name).includes(wanted));
  let least = Math.max(1, Math.floor(wanted.length / 3)) + 1;
  for (const name of names) {
    const distance = editDistance(wanted, foldName(name));
    if (distance < least) [nearest, least] = [name, distance];
  }
  return nearest === undefined ? "" : `; did you mean ${prefix}${nearest}?`;
}

/** Insertions, deletions, replacements and swaps of neighbours each count one. */
function editDistance(from: string, to: string): number {
  const table = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let row = 1; row <= from.length; row++) {
    table[row] = [row];
    for (let column = 1; column <= to.length; column++) {
      const swapped = row > 1 && column > 1 && from[row - 1] === to[column - 2] && from[row - 2] === to[column - 1];
      table[row][column] = Math.min(
        table[row - 1][column] + 1,
        table[row][column - 1] + 1,
        table[row - 1][column - 1] + (from[row - 1] === to[column - 1] ? 0 : 1),
        swapped ? table[row - 2][column - 2] + 1 : Number.POSITIVE_INFINITY,
      );
    }
  }
  return table[from.length][to.length];
}
