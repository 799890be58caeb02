/** The searches by which a solve climbs from p = 0 to its own degrees. strategy.ts chooses between them. */

export interface Rung {
  /** The degree of the flow; or, once that is the problem's own, a further degree of the mesh. */
  level: number;
  /** The most that the search may take. */
  steps: number;
  /** See `Stage.enoughSteps`. */
  enoughSteps?: number;
  /** How often the shape term has been eased, so that weaker waves can move the mesh. */
  easings: number;
  /** A factor on that penalty in 1D, where the nodes that no shock needs are best evenly spread. */
  swellingOnLine: number;
  /** The flux may now lean, and R may penalise expansion jumps. Any earlier, that would drown the contacts. */
  shocksFound: boolean;
  /** The steps before which the mesh is refined. Many small rounds reach small features. */
  refineAt: number[];
}

const CONSTANT: Rung = {
  level: 0,
  steps: 40,
  easings: 0,
  swellingOnLine: 10,
  shocksFound: false,
  refineAt: [],
};
const LINEAR: Rung = {
  level: 1,
  steps: 30,
  easings: 1,
  swellingOnLine: 20,
  shocksFound: false,
  refineAt: [2, 4, 6, 8, 10, 12, 14],
};
export const FINAL: Rung = {
  level: 2,
  steps: 28,
  easings: 2,
  swellingOnLine: 100,
  shocksFound: true,
  refineAt: [3, 5, 7, 9, 11],
};

export const ASCENT = [CONSTANT, LINEAR, FINAL];

/** On tetrahedra the last steps at p = 2 are the costliest, and hardly change the flow. */
export const SHORT_ASCENT = [CONSTANT, LINEAR, { ...FINAL, enoughSteps: 14 }];

/**
 * Only a search at p = 0 sharpens a smeared shock, but on the first mesh that degree may not show it
 * at all. So this ascent refines at p = 1, and then goes back. It refines first without the lean,
 * which loses weak shocks that are still smeared, and then with it, which reaches a short Mach stem.
 * With its shocks found that early, it needs few of the costly steps at p = 2.
 */
export const LOOPED_ASCENT = [
  CONSTANT,
  { ...LINEAR, steps: 12, refineAt: [2, 4, 6, 8, 10] },
  { ...LINEAR, steps: 6, refineAt: [1, 2, 3, 4], shocksFound: true },
  { ...CONSTANT, steps: 20 },
  { ...LINEAR, steps: 12, enoughSteps: 10, refineAt: [2, 4, 6, 8], shocksFound: true },
  { ...FINAL, enoughSteps: 8, refineAt: [2, 4, 6] },
];

/** An ascent as far as a level. Beyond its own last, the mesh is refined no more. */
export function rungsUpTo(ascent: Rung[], top: number): Rung[] {
  const beyond = Array.from(
    { length: Math.max(0, top - FINAL.level) },
    (_, k) => ({ ...FINAL, level: FINAL.level + 1 + k, refineAt: [] }),
  );
  return [...ascent.filter(({ level }) => level <= top), ...beyond];
}
