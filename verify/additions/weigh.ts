/** What each addition buys and costs, from a record of the additions suite. */
import type { Rate, RateRun, RunRecord } from "../../run/records/record.ts";
import { ADDITIONS, CONTROL } from "./additions.ts";

/** Errors below this are the same for our purpose. */
const EXACT = 1e-9;

/** A pass, with ratios to the control over the problems that both solve. */
export interface Weighing {
  addition: string;
  /** The setting that switches it off. */
  setting: string;
  /** Right and `converged`. */
  solved: number;
  total: number;
  wrongButConverged: number;
  /** A geometric mean, over the problems that have an exact field or force. */
  errorRatio: number;
  stepRatio: number;
  /** Of evaluations of the residual, which count the line searches too. */
  evaluationRatio: number;
}

function isSolved({ right, status }: RateRun): boolean {
  return right && status === "converged";
}

function errorOf({ figures }: RateRun): number | undefined {
  const figure = figures.find(({ name }) => name.includes("error"));
  return figure && Math.max(figure.value, EXACT);
}

function sum(values: number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

function weighPass({ solves }: RunRecord, pass: Rate, control: Rate): Weighing {
  const problem = ({ id }: RateRun): string => id.slice(id.indexOf("/"));
  const pairs = pass.runs.filter(isSolved).flatMap((run) => {
    const peer = control.runs.find((other) => problem(other) === problem(run));
    return peer && isSolved(peer) ? [[run, peer]] : [];
  });
  const ratioOf = (cost: (solve: RunRecord["solves"][number]) => number): number => {
    const [ours, theirs] = [0, 1].map((side) =>
      sum(pairs.map((pair) => cost(solves.find(({ id }) => id === pair[side].id)!)))
    );
    return ours / theirs;
  };
  const logs = pairs.map(([run, peer]) => Math.log(errorOf(run)! / errorOf(peer)!))
    .filter(Number.isFinite);
  return {
    addition: pass.settings,
    setting: ADDITIONS[pass.settings] ?? "",
    solved: pass.runs.filter(isSolved).length,
    total: pass.total,
    wrongButConverged:
      pass.runs.filter(({ right, status }) => !right && status === "converged").length,
    errorRatio: Math.exp(sum(logs) / logs.length),
    stepRatio: ratioOf(({ counts }) => counts.sqpIterations),
    evaluationRatio: ratioOf(({ counts }) => counts.residualEvaluations),
  };
}

/** The control first; nothing for a record of another suite. */
export function weighAdditions(record: RunRecord): Weighing[] {
  const control = record.rates.find(({ settings }) => settings === CONTROL);
  if (record.suite !== "additions" || !control) return [];
  return [control, ...record.rates.filter((rate) => rate !== control)]
    .map((pass) => weighPass(record, pass, control));
}

export const WEIGHING_COLUMNS = [
  "Without",
  "Setting",
  "Solved",
  "Wrong but converged",
  "Error",
  "Steps",
  "Residuals",
];

export function weighingRow(weighing: Weighing): string[] {
  const { addition, setting, solved, total, wrongButConverged } = weighing;
  const ratios = [weighing.errorRatio, weighing.stepRatio, weighing.evaluationRatio];
  return [
    addition === CONTROL ? "nothing" : addition,
    setting,
    `${solved} of ${total}`,
    String(wrongButConverged),
    ...ratios.map((ratio) => Number.isFinite(ratio) ? `×${ratio.toFixed(2)}` : ""),
  ];
}
