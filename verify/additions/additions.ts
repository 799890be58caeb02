/** What the defaults add to the paper's algorithm, and the setting that takes each away. */

export const ADDITIONS: Readonly<Record<string, string>> = {
  "continuation": "start=direct",
  "viscosity": "damping.strength=0",
  "mixing": "damping.mixing=0",
  "refinement": "refinement.batch=0",
  "upwind-r": "enrichedFlux=central",
  "expansion-penalty": "enrichedFlux=upwind",
  "reweighting": "reweighting=0",
  "lean": "fluxLean=0",
  "gentle-shape": "distortion.exponent=2",
  "easing": "distortion.easing=1",
  "bending": "distortion.bending=0",
  "swelling": "distortion.swelling=0",
  "curvature": "distortion.curvature=false",
  "current-frame": "regularisation.frame=reference",
  "trust-regions": "regularisation.maxStrain=0",
  "fresh-penalty": "lineSearch.penalty=monotone",
  "correction": "lineSearch.corrections=0",
  "flips": "collapse.flips=false",
};

/** The pass that takes nothing away. */
export const CONTROL = "defaults";
