/** Three moments of one solve, which show its mesh finding the shocks. */
import type { SolveRecord } from "../../run/records/record.ts";
import { fieldFigure } from "../../reports/sections/field_block.ts";
import { thumbnail } from "../../reports/thumbnail.ts";
import type { Table } from "./tables.ts";

const WIDTH = 800;

/** Each moment's caption, and the solve as it stood then. Only the last has tracked faces. */
function moments(solve: SolveRecord): [string, SolveRecord][] {
  const raised = solve.history.find(({ degree }) => degree.solution > 0)?.iteration ?? Infinity;
  const early = solve.frames!.filter(({ iteration }) => iteration < raised);
  const at = ({ solution }: typeof early[number]): SolveRecord => (
    { ...solve, solution, trackedFaces: [], discontinuities: [] }
  );
  return [
    ["The start, at p = 0 on a mesh that knows nothing of the shocks", at(early[0])],
    [`After ${early.at(-1)!.iteration} steps, still at p = 0`, at(early.at(-1)!)],
    [`The result, after ${solve.history.length} steps, with its tracked faces`, solve],
  ];
}

/** `save` is given each picture and its path from the docs, and returns the path to link to. */
export function searchTable(save: (path: string, png: Uint8Array) => string): Table {
  return (records, [name]) => {
    const solve = records.flatMap(({ solves }) => solves).find(({ id, frames }) =>
      id === name && frames
    );
    return solve && moments(solve).map(([caption, moment], k) => {
      const { packed } = fieldFigure({ ...moment, frames: [] }, moment.solution!, Infinity);
      const path = save(`gallery/search-${k + 1}.png`, thumbnail(packed, WIDTH).png);
      return `${caption}:\n\n![${caption}](${path})`;
    }).join("\n\n");
  };
}
