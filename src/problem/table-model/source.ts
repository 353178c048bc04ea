import type { TableAxis } from "./stored.js";

/** Some 95 % of the errors are within this many times their root mean square. */
export const ERROR_REACH = 2;

/** An input that has one value in the table has no effect. */
export function positionOn({ min, max, isLog }: TableAxis, value: number): number {
  if (min === max) return 0;
  return isLog
    ? Math.log(Math.max(value, Number.MIN_VALUE) / min) / Math.log(max / min)
    : (value - min) / (max - min);
}

/** The call's hidden input, 0 as a rule, which moves an output by so many times its error. */
export function shiftInputOf(output: string): string {
  return `shift of ${output}`;
}

/** Such an input is no part of the study, and is never shown. */
export function isShiftInput(name: string): boolean {
  return name.startsWith(shiftInputOf(""));
}

/** Part of every caution about a point that the table does not cover. */
export function outsideTheDataOf(file: string): string {
  return `outside the data of ${file}`;
}
