/** What the Riemann problems of all laws have in common. */

/** A wave that leaves the origin. A jump has one speed; a fan spreads between two. */
export type Wave<State> =
  & { left: State; right: State }
  & ({ kind: "shock" | "contact"; speed: number } | { kind: "fan"; speeds: [number, number] });

export interface RiemannSolution<State> {
  /** From left to right. Waves of no strength are left out. */
  waves: Wave<State>[];
  /** The state on the ray x/t = speed; ±Infinity gives the initial data. */
  at(speed: number): State;
}

/** The speeds of a wave's left and right edges. */
export function edgeSpeeds(wave: Wave<unknown>): [number, number] {
  return wave.kind === "fan" ? wave.speeds : [wave.speed, wave.speed];
}

/** The solution made of these waves, with `right` beyond the last of them. */
export function joinWaves<State>(
  waves: Wave<State>[],
  right: State,
  insideFan: (fan: Wave<State>, speed: number) => State,
): RiemannSolution<State> {
  const at = (speed: number): State => {
    const wave = waves.find((wave) => speed < edgeSpeeds(wave)[1]);
    if (!wave) return right;
    return speed <= edgeSpeeds(wave)[0] ? wave.left : insideFan(wave, speed);
  };
  return { waves, at };
}
