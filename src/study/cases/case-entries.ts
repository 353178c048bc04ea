// The load cases as a study or a table states them, before any value is understood.
import { LIMITS } from "../../problem/limits.js";
import { compileWordOrScalar } from "../expressions/compile.js";
import type { Term } from "../expressions/term.js";
import { type MistakeLog, type Path, quoted } from "../mistakes.js";
import type { Scalar } from "../schema.js";
import type { Scope } from "../scope.js";

/** The key, or column, that holds a case's share of the duty. */
export const SHARE = "share";

export interface CaseValue {
  path: Path;
  /** What the study says, unless the value is a table's. */
  typed?: Scalar;
  compile(scope: Scope): Term;
}

export interface CaseEntry {
  name: string;
  path: Path;
  /** By name, the share among them. */
  values: Map<string, CaseValue>;
}

export function typedValue(typed: Scalar, path: Path): CaseValue {
  return { path, typed, compile: (scope) => compileWordOrScalar(typed, scope) };
}

export function typedCases(cases: Map<string, Record<string, Scalar>>): CaseEntry[] {
  return [...cases].map(([name, values]) => ({
    name: name.trim(),
    path: ["cases", name],
    values: new Map(
      Object.entries(values).map(([key, typed]) => [key, typedValue(typed, ["cases", name, key])]),
    ),
  }));
}

/** The names that any case gives a value. */
export function namesGivenBy(cases: CaseEntry[]): string[] {
  const names = new Set(cases.flatMap(({ values }) => [...values.keys()]));
  return [...names].filter((name) => name !== SHARE);
}

/** Whether the cases can be told apart in the results, and are few enough. */
export function checkCaseNames(cases: CaseEntry[], log: MistakeLog): boolean {
  if (cases.length > LIMITS.cases) {
    const mend = 'Merge cases that are alike. To check one design against many rows, use the driver "table".';
    log.add(["cases"], `there are ${cases.length} cases, and the limit is ${LIMITS.cases}`, mend);
    return false;
  }
  const faults = cases.flatMap(({ name, path }, index): [Path, string, string][] => {
    if (!/^[^@=[\]\p{C}]{1,60}$/u.test(name))
      return [
        [
          path,
          `${quoted(name)} cannot name a case`,
          'Use up to 60 characters, without "@", "=", "[" or "]".',
        ],
      ];
    const isRepeated = cases.findIndex((other) => other.name === name) < index;
    return isRepeated ? [[path, `two cases are named ${quoted(name)}`, "Give each its own name."]] : [];
  });
  for (const fault of faults) log.add(...fault);
  return faults.length === 0;
}
