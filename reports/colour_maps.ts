import {
  interpolateCividis,
  interpolateGreys,
  interpolateInferno,
  interpolateRdBu,
  interpolateTurbo,
  interpolateViridis,
} from "d3-scale-chromatic";
import type { ColourMap } from "./client/colour_map.ts";

/** Reads d3's two spellings, "#rrggbb" and "rgb(r, g, b)". */
function channels(colour: string): number[] {
  return colour.startsWith("#")
    ? colour.match(/\w\w/g)!.map((pair) => parseInt(pair, 16))
    : colour.match(/\d+/g)!.map(Number);
}

function tabulate(name: string, interpolate: (t: number) => string): ColourMap {
  const levels = Array.from({ length: 256 }, (_, level) => interpolate(level / 255));
  return { name, rgb: levels.flatMap(channels) };
}

/** The colour maps on offer, the default first. */
export function colourMaps(): ColourMap[] {
  return [
    tabulate("Viridis", interpolateViridis),
    tabulate("Inferno", interpolateInferno),
    tabulate("Cividis", interpolateCividis),
    tabulate("Turbo", interpolateTurbo),
    tabulate("Blue–red", (t) => interpolateRdBu(1 - t)),
    tabulate("Grey", (t) => interpolateGreys(0.8 * t)),
  ];
}
