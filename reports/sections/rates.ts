/** The robustness suite: how often each family of problems is solved rightly. */
import type { Rate, RateRun, RunRecord } from "../../run/records/record.ts";
import {
  weighAdditions,
  type Weighing,
  WEIGHING_COLUMNS,
  weighingRow,
} from "../../verify/additions/weigh.ts";
import type { Block, Cell, Section } from "../blocks.ts";
import { formatNumber } from "../client/number_format.ts";
import { counted, intervalText, percentage } from "../wording.ts";

function rateResult({ right, total, planned, required }: Rate): Cell {
  if (required === undefined) return "for comparison";
  if (total < planned) return { text: "incomplete", tone: "skip" };
  return right / total >= required
    ? { text: "met", tone: "pass" }
    : { text: "missed", tone: "fail" };
}

function rateRow(rate: Rate): Cell[] {
  const { right, total, planned, required, interval: [low, high] } = rate;
  const estimate = total > 0 ? right / total : 0;
  return [
    rateResult(rate),
    rate.family,
    rate.settings,
    right,
    { text: total < planned ? `${total} of ${planned}` : String(total), value: total },
    total > 0 ? { text: percentage(estimate), value: estimate } : undefined,
    { text: intervalText(rate.interval), interval: { low, estimate, high } },
    required === undefined ? undefined : { text: percentage(required), value: required },
  ];
}

function runRow({ id, description, status, right, miss, figures }: RateRun): Cell[] {
  const beyond = figures.filter(({ value, limit }) => !(value <= limit))
    .map(({ name, value, limit }) =>
      `${name} ${formatNumber(value, 2)} > ${formatNumber(limit, 2)}`
    );
  return [
    right ? { text: "right", tone: "pass" } : { text: "wrong", tone: "fail" },
    { text: description, note: id },
    status,
    { text: formatNumber(miss, 2), value: miss },
    beyond.join("; "),
  ];
}

function runsDetails({ family, settings, runs }: Rate): Block {
  const title = `${family}, ${settings}`;
  return {
    type: "details",
    summary: `${title}: ${counted(runs.length, "run")}`,
    blocks: [{
      type: "table",
      title,
      columns: ["Result", "Problem", "Solver's status", "Worst figure ÷ limit", "Limits missed"],
      rows: runs.map(runRow),
    }],
  };
}

function weighingTable(weighings: Weighing[]): Block {
  return {
    type: "table",
    title: "Each addition switched off in turn",
    caption:
      "Error, steps and residuals are ratios to the defaults, over the problems that both solve.",
    columns: WEIGHING_COLUMNS,
    rows: weighings.map(weighingRow),
  };
}

export function ratesSection(record: RunRecord): Section[] {
  const { rates } = record, weighings = weighAdditions(record);
  if (rates.length === 0) return [];
  if (weighings.length > 0) {
    return [{ title: "Additions", blocks: [weighingTable(weighings), ...rates.map(runsDetails)] }];
  }
  const table: Block = {
    type: "table",
    title: "Runs that match the exact answer",
    caption: "The bar shows Wilson's 95% interval for the true rate, on a scale from 0 to 100%.",
    columns: ["Target", "Family", "Settings", "Right", "Runs", "Rate", "95% interval", "Required"],
    rows: rates.map(rateRow),
  };
  return [{ title: "Robustness", blocks: [table, ...rates.map(runsDetails)] }];
}
