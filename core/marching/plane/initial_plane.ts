/** The initial data in the plane, with each smooth jump opened into its waves. */
import { largest } from "../../linalg/vector.ts";
import { elementCentre, mapPoint } from "../../mesh/geometry.ts";
import { gaussSamples, projected, stateIn } from "../cell_values.ts";
import { innerLattice, type Setting } from "../setting.ts";
import { adaptPlane, withCellsCut } from "./adapt.ts";
import { fittedSketch } from "./fitted_sketch.ts";
import { openCurve, type Opened } from "./open_layers.ts";
import { emptyPlane, type Plane, planeOf, spacingOf } from "./plane.ts";

/** The most rounds of refinement. */
const ROUNDS = 4;
/** The cells are compared with the data at about this many points in all. */
const PROBES = 10_000;
/** A cell is cut if it misses the data by the first of these relative amounts. The second counts as a lost jump. */
const MISFIT = { cut: 0.05, lost: 0.25 };

/** The plane with the initial data in all of its cells but those of layers. */
function withInitialData(setting: Setting, plane: Plane): Plane {
  const { mesh, firstAreas } = plane, values = plane.values.slice();
  firstAreas.forEach((area, cell) => {
    if (area === 0) return;
    const samples = gaussSamples(setting, (at) => setting.initialAt(mapPoint(mesh, cell, at)));
    values.set(projected(setting, samples), cell * values.length / firstAreas.length);
  });
  return { ...plane, values };
}

/** By cell. It finds a narrow peak that lies between the Gauss points. */
function misfitsOf(setting: Setting, { mesh, values, firstAreas }: Plane): number[] {
  const { physics, measure, contrast, start } = setting, size = values.length / firstAreas.length;
  return firstAreas.map((area, cell) =>
    area && largest(
      innerLattice(2, PROBES * area / measure).map((at) => {
        const place = mapPoint(mesh, cell, at),
          held = stateIn(setting, values.subarray(cell * size), at);
        return physics.relativeJump(held, setting.initialAt(place), [...place, start]) / contrast;
      }),
    )
  );
}

function openedPlane(setting: Setting, tracks: boolean): Plane {
  const { sketch, curves, missed } = fittedSketch(setting), unopened = missed ? [missed] : [];
  const opened: Opened = { velocities: new Map(), guesses: new Map(), waveEdges: [] };
  for (const curve of curves) {
    if (tracks && openCurve(setting, spacingOf(setting), sketch, curve, opened)) continue;
    unopened.push(sketch.points[curve.stations[0].point]);
  }
  const plane = emptyPlane(setting, sketch);
  opened.guesses.forEach((guess, cell) => {
    plane.values.set(guess, cell * guess.length);
    plane.firstAreas[cell] = 0;
  });
  return withInitialData(setting, {
    ...plane,
    ...planeOf(sketch, opened.waveEdges, opened.velocities, new Set()),
    ...unopened.length > 0 && { lost: [...unopened[0], setting.start] },
  });
}

/** Unless it `tracks`, the mesh is fitted to the jumps but they are not opened. */
export function initialPlane(setting: Setting, tracks = true): Plane {
  let plane = openedPlane(setting, tracks), misfits = misfitsOf(setting, plane);
  for (let round = 0; round < ROUNDS; round++) {
    const coarse = [...misfits.keys()].filter((cell) => misfits[cell] > MISFIT.cut);
    const finer = adaptPlane(setting, withCellsCut(setting, plane, coarse), setting.start);
    if (finer === plane) break;
    plane = withInitialData(setting, finer);
    misfits = misfitsOf(setting, plane);
  }
  const missed = misfits.findIndex((misfit) => misfit > MISFIT.lost);
  if (plane.lost || missed < 0) return plane;
  return { ...plane, lost: [...elementCentre(plane.mesh, missed), setting.start] };
}
