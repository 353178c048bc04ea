import { snapToDecimal } from "../numeric/decimal.js";
import type { Domain, Problem, Slot } from "./problem.js";

export interface Variable {
  slot: Slot;
  name: string;
  domain: Domain;
  start?: number;
  /** False for a list of words, where no value lies between two others. */
  isOrdered: boolean;
}

export function variablesOf(problem: Problem): Variable[] {
  return problem.quantities.flatMap(({ name, type, definition }, slot) => {
    if (definition.kind !== "variable") return [];
    return [{ slot, name, domain: definition.domain, start: definition.start, isOrdered: type !== "word" }];
  });
}

/** Whether a quantity is a variable with `scale: log`. */
export function hasLogScale({ quantities }: Problem, slot: Slot): boolean {
  const { definition } = quantities[slot];
  return definition.kind === "variable" && isLogDomain(definition.domain);
}

export function isLogDomain(domain: Domain): boolean {
  return domain.kind === "continuous" && domain.isLog === true;
}

/** Infinity for a continuous variable. */
export function levelCount(domain: Domain): number {
  if (domain.kind === "continuous") return Infinity;
  return domain.kind === "stepped" ? domain.count : domain.values.length;
}

export function levelValue(domain: Exclude<Domain, { kind: "continuous" }>, level: number): number {
  if (domain.kind === "listed") return domain.values[level];
  const rise = level * domain.step;
  return snapToDecimal(domain.min + rise, Math.abs(domain.min) + rise);
}

/** The same domain, with its steps written out. */
export function asListed(domain: Domain): Domain {
  if (domain.kind !== "stepped") return domain;
  const values = Array.from({ length: domain.count }, (_, level) => levelValue(domain, level));
  return { kind: "listed", values, isRange: true };
}

/** The value at a position from 0 to 1. Each level owns an equal share, so the ends are as likely as the middle. */
export function valueAt(domain: Domain, position: number): number {
  if (domain.kind !== "continuous") {
    const count = levelCount(domain);
    return levelValue(domain, Math.max(0, Math.min(count - 1, Math.floor(position * count))));
  }
  if (position >= 1) return domain.max;
  const { min, max, isLog } = domain;
  const share = Math.max(0, position);
  return Math.min(max, isLog ? min * (max / min) ** share : min + share * (max - min));
}

/** The inverse of `valueAt`: for a level, the middle of its share. */
export function positionOf(domain: Domain, value: number): number {
  if (domain.kind === "continuous") {
    const { min, max, isLog } = domain;
    return isLog ? Math.log(value / min) / Math.log(max / min) : (value - min) / (max - min);
  }
  const level =
    domain.kind === "listed" ? domain.values.indexOf(value) : Math.round((value - domain.min) / domain.step);
  return (level + 0.5) / levelCount(domain);
}

/** A variable's value at the nominal point: its start, or the middle of its range on its own scale. */
export function nominalValue({ domain, start }: Pick<Variable, "domain" | "start">): number {
  if (start !== undefined) return start;
  if (isLogDomain(domain)) return snapToDecimal(valueAt(domain, 0.5));
  if (domain.kind === "continuous") return snapToDecimal((domain.min + domain.max) / 2);
  return levelValue(domain, Math.floor((levelCount(domain) - 1) / 2));
}

/** The least and the greatest value. */
export function boundsOf(domain: Domain): [number, number] {
  if (domain.kind === "continuous") return [domain.min, domain.max];
  if (domain.kind === "stepped") return [domain.min, levelValue(domain, domain.count - 1)];
  return [domain.values.reduce((a, b) => Math.min(a, b)), domain.values.reduce((a, b) => Math.max(a, b))];
}
