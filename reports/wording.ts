/** Small pieces of text that several parts of a report share. */
import { formatNumber } from "./client/number_format.ts";

/** Such as "1 check" or "2 checks". */
export function counted(count: number, noun: string): string {
  return `${formatNumber(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function capitalised(text: string): string {
  return text.replace(/^[a-z]/, (letter) => letter.toUpperCase());
}

export function percentage(fraction: number): string {
  return `${Math.round(100 * fraction)}%`;
}

export function intervalText([low, high]: [number, number]): string {
  return `${percentage(low)} to ${percentage(high)}`;
}

/** "velocity_x" as a figure prints it. */
export function fieldName(name: string): string {
  return name === "mach" ? "Mach number" : name.replace(/^velocity_(.)$/, "$1-velocity");
}
