/** Resets oscillating elements to a constant (Huang & Zahr, section 5.2.3). */
import { faceUnknowns, listFaces } from "../../dg/faces.ts";
import { lagrangeBasis } from "../../element/basis.ts";
import { applyNodal, degreeChange, massMatrix, meanWeights } from "../../element/operators.ts";
import { addScaled, combine, dot, largest } from "../../linalg/vector.ts";
import { elementMeasure } from "../../mesh/geometry.ts";
import { componentCount, elementValues, type Iterate } from "../iterate.ts";
import type { SolverOptions } from "../options.ts";

/** Keeps the sensor quiet where the variable itself is near zero. */
const ENERGY_FLOOR = 1e-4;

/** The largest share of a sensor variable's energy that is in its highest degree (Persson & Peraire). */
export function oscillationSensor(iterate: Iterate, sensors: number[]): Float64Array {
  return sensors.map((sensor) => highestShare(iterate, sensor))
    .reduce((a, b) => a.map((share, element) => Math.max(share, b[element])));
}

function highestShare(iterate: Iterate, sensor: number): Float64Array {
  const { degree: p, mesh: { dimension: d } } = iterate, m = componentCount(iterate);
  const { size } = lagrangeBasis(d, p),
    watched = iterate.values.filter((_, at) => at % m === sensor);
  const lower = applyNodal(degreeChange(d, p, p - 1), lagrangeBasis(d, p - 1).size, watched, 1);
  const highest = applyNodal(degreeChange(d, p - 1, p), size, lower, 1);
  addScaled(highest, -1, watched);
  const energy = (field: Float64Array, element: number): number => {
    const own = field.subarray(element * size, (element + 1) * size);
    return dot(own, applyNodal(massMatrix(d, p), size, own, 1));
  };
  return Float64Array.from(
    iterate.memory,
    (_, element) => energy(highest, element) / (energy(watched, element) + ENERGY_FLOOR),
  );
}

/** The oscillating elements and their neighbours; or, after a `blocked` step, those that oscillate most. */
export function elementsToReset(
  iterate: Iterate,
  sensors: number[],
  blocked: boolean,
  options: SolverOptions["reinitialisation"],
): number[] {
  // Both limits are shares, which nothing exceeds if they are 1.
  const forced = blocked && options.forcedFraction < 1;
  if (iterate.degree === 0 || (!forced && options.sensorThreshold >= 1)) return [];
  const sensor = oscillationSensor(iterate, sensors);
  const threshold = forced ? options.forcedFraction * largest(sensor) : options.sensorThreshold;
  const oscillates = (element: number): boolean => sensor[element] > threshold;
  const chosen = new Set([...sensor.keys()].filter(oscillates));
  const takesNeighbours = !forced && chosen.size > 0;
  for (const { sides } of takesNeighbours ? listFaces(iterate.mesh) : []) {
    if (!sides.some(({ element }) => oscillates(element))) continue;
    for (const { element } of sides) chosen.add(element);
  }
  return [...chosen].sort((a, b) => a - b);
}

/** Gives each element the mean over itself and the neighbours that no shock parts from it. */
export function reinitialise(
  iterate: Iterate,
  sensors: number[],
  elements: number[],
  jumpThreshold: number,
): Iterate {
  if (elements.length === 0) return iterate;
  const { mesh, degree: p } = iterate, d = mesh.dimension, m = componentCount(iterate);
  const neighbourhoods = new Map(elements.map((element) => [element, [element]]));
  for (const { sides } of listFaces(mesh)) {
    if (sides.length === 1 || !sides.some(({ element }) => neighbourhoods.has(element))) continue;
    const jumps = sensors.map((sensor) => {
      const [inner, outer] = sides.map((side) => {
        const own = elementValues(iterate, side.element);
        const onFace = Array.from(faceUnknowns(side, p, 1), (k) => own[k * m + sensor]);
        return dot(meanWeights(d - 1, p), onFace);
      });
      return Math.abs(inner - outer);
    });
    if (largest(jumps) > jumpThreshold) continue;
    sides.forEach(({ element }, side) =>
      neighbourhoods.get(element)?.push(sides[1 - side].element)
    );
  }
  const reset = { ...iterate, values: iterate.values.slice() };
  for (const [element, members] of neighbourhoods) {
    const measures = Float64Array.from(members, (member) => elementMeasure(mesh, member));
    const total = measures.reduce((sum, measure) => sum + measure, 0);
    const means = members.flatMap((member) =>
      combine(elementValues(iterate, member), meanWeights(d, p), m)
    );
    const mean = combine(means, measures.map((measure) => measure / total), m);
    elementValues(reset, element).forEach((_, at, own) => own[at] = mean[at % m]);
  }
  return reset;
}
