/** The candidate that `word` most likely misspells, if any is near enough to suggest. */
export function closestName(word: string, candidates: Iterable<string>): string | undefined {
  let closest: string | undefined;
  // One slip is allowed for every three letters. A single letter can only be in the wrong case.
  let limit = word.length < 2 ? 1 : Math.max(1, Math.floor(word.length / 3)) + 1;
  for (const candidate of candidates) {
    if (Math.abs(candidate.length - word.length) >= limit) continue;
    const distance = editDistance(word.toLowerCase(), candidate.toLowerCase());
    // Of equally near names, prefer one that starts the word: "sinn" is sin, not sign.
    const score = word.startsWith(candidate) ? distance : distance + 0.5;
    if (score < limit) [closest, limit] = [candidate, score];
  }
  return closest;
}

/** The fewest insertions, deletions, substitutions and swaps of neighbours that turn a into b. */
function editDistance(a: string, b: string): number {
  const rows = [Array.from({ length: b.length + 1 }, (_, j) => j)];
  for (let i = 1; i <= a.length; i++) {
    const above = rows[i - 1];
    const row = [i];
    for (let j = 1; j <= b.length; j++) {
      const substitution = above[j - 1] + (a[i - 1] === b[j - 1] ? 0 : 1);
      const swapped = i > 1 && j > 1 && a[i - 1] === b[j - 2] && a[i - 2] === b[j - 1];
      const swap = swapped ? rows[i - 2][j - 2] + 1 : Infinity;
      row.push(Math.min(above[j] + 1, row[j - 1] + 1, substitution, swap));
    }
    rows.push(row);
  }
  return rows[a.length][b.length];
}
