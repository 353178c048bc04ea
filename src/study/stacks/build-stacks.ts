// Each row of a stack becomes an uncertain input, and the stack's name their sum.
import { isGeneralClass } from "../../iso286/general-tolerances.js";
import type { Stack, StackRow } from "../../problem/problem.js";
import { drawnInCase } from "../cases/case-draws.js";
import { compileScalar } from "../expressions/compile.js";
import {
  folded,
  numberTerm,
  operate,
  PURE,
  requireLike,
  type Term,
  type Traits,
  unitTraits,
} from "../expressions/term.js";
import { catchRefusal, type Path, quoted, Refusal, StudyError } from "../mistakes.js";
import type { Scalar, StudySpec } from "../schema.js";
import { type Meaning, meaningOf, type Scope } from "../scope.js";
import { buildUncertain, type ToleranceSpec } from "../sections/uncertain.js";
import { unqualified } from "../tables/cell-kinds.js";
import { parseUnit } from "../units/unit.js";
import { splitValue } from "../units/value.js";
import { signAsNumber } from "./sheet-columns.js";
import { type PlacedRow, refuseTooManyRows } from "./sheet-rows.js";

export type NamedRow = PlacedRow & { name: string };

const LENGTH = unitTraits(parseUnit("mm"));
/** Two ways of giving one tolerance agree if they differ by no more than this, in metres. */
const ROUNDING = 1e-6;

/** Two rows of one name are two parts, such as a pair of bearings. */
export function namedRows(stack: string, rows: PlacedRow[]): NamedRow[] {
  refuseTooManyRows(stack, rows.length);
  const taken = new Set([stack]);
  return rows.map((row, index) => {
    // An @ would name a load case.
    const typed =
      String(row.name ?? "")
        .replaceAll("@", " at ")
        .replace(/\s+/g, " ")
        .trim() || `${stack} ${index + 1}`;
    let name = typed;
    for (let count = 2; taken.has(name); count++) name = `${typed} (${count})`;
    taken.add(name);
    return { ...row, name };
  });
}

/** Places what `work` refuses at the row's line, if it comes from a sheet. */
function inRow<T>({ name, place }: NamedRow, path: Path, work: () => T): T {
  return catchRefusal(work, ({ message, mend }) => {
    const cause = `${name}: ${message.replace(/^stacks\.\S*rows\.?(?:: )?/, "")}`;
    throw place ? new StudyError([{ ...place, cause, mend }]) : new Refusal(cause, mend, path);
  });
}

function fixedValue(key: string, typed: Scalar, like: Traits, scope: Scope): number {
  const term = scope.cases.outside(() => compileScalar(typed, scope));
  requireLike(term, like, key);
  if (!Number.isFinite(term.constant)) throw new Refusal(`${key} must be a fixed value`);
  return term.constant as number;
}

/** Each of the ways in which a row gives its tolerance. A sheet may well show a class beside its deviations. */
function toleranceForms(row: NamedRow, general: string | undefined): Partial<ToleranceSpec>[] {
  const { upper, lower, tolerance, kind = "size" } = row;
  const [number] = splitValue(String(lower ?? "")) ?? [];
  if (number !== undefined && /^[\d.,]/.test(String(lower)) && /[1-9]/.test(number)) {
    throw new Refusal(
      `lower is ${lower}, which without a sign may lie below the nominal size or above it`,
      `Write -${number}, or +${number}. In a workbook, type a plus sign as text.`,
    );
  }
  const plain = tolerance === undefined ? undefined : unqualified(String(tolerance));
  if (kind !== "size") {
    if (plain === undefined || plain !== String(tolerance))
      throw new Refusal(`a ${kind} needs its tolerance, as the drawing's frame gives it: without ±`);
    return [{ upper: `(${plain}) / 2`, lower: `-(${plain}) / 2` }];
  }
  const forms = [
    ...(row.class === undefined ? [] : [{ class: row.class }]),
    ...(upper === undefined && lower === undefined ? [] : [{ upper, lower }]),
    ...(plain === undefined ? [] : [{ upper: plain, lower: `-(${plain})` }]),
  ];
  if (forms.length > 0) return forms;
  if (general) return [{ class: general }];
  throw new Refusal("it has no tolerance", "Give it one, or give the stack a generalTolerance, such as m.");
}

function buildRow(row: NamedRow, general: string | undefined, path: Path, scope: Scope): Meaning {
  const {
    kind = "size",
    nominal = kind === "size" ? undefined : "0 mm",
    shape,
    cpk,
    inspected,
    meanShift,
  } = row;
  if (nominal === undefined) throw new Refusal("it has no nominal size");
  const common = { distribution: "tolerance", nominal, shape, cpk, inspected, meanShift } as const;
  const [first, ...others] = toleranceForms(row, general).map((form) =>
    buildUncertain({ ...common, ...form }, path, scope),
  );
  requireLike(first.traits, LENGTH, "a dimension of a stack");
  // A ± beside a class or deviations is only half of their width.
  const agrees = ({ limits: [lower, upper] }: typeof first, index: number): boolean => {
    const isHalfWidth = row.tolerance !== undefined && index === others.length - 1;
    const [below, above] = [lower - first.limits[0], upper - first.limits[1]];
    return (isHalfWidth ? [above - below] : [below, above]).every(
      (miss) => Math.abs(miss) <= ROUNDING * 1.001,
    );
  };
  if (!others.every(agrees))
    throw new Refusal(
      "it has two tolerances, which differ",
      "Keep one of the class, the deviations and the ±.",
    );
  return drawnInCase(row.name, first, scope);
}

function rowFacts(row: NamedRow, scope: Scope): Omit<StackRow, "slot"> {
  const { direction = 1, kind = "size", cost = 1, finest, fixed = false } = row;
  const typed = signAsNumber(String(direction).trim());
  const facts = {
    factor: fixedValue("direction", typed, PURE, scope),
    kind,
    cost: fixedValue("cost", cost, PURE, scope),
    ...(finest !== undefined && { finest: fixedValue("finest", finest, LENGTH, scope) }),
    isFixed: fixed,
  };
  if (!(facts.cost > 0) && !fixed) throw new Refusal("cost must be above 0", "Mark a bought part as fixed.");
  return facts;
}

function generalClassOf(typed: string | undefined): string | undefined {
  if (typed === undefined || isGeneralClass(typed)) return typed;
  if (isGeneralClass(`ISO2768-${typed}`)) return `ISO2768-${typed}`;
  throw new Refusal(`generalTolerance: ${quoted(typed)} is no class of ISO 2768`, "Choose from: f, m, c, v.");
}

/** What makes a row the same part in another stack. */
function identityOf({ place: _place, direction: _direction, ...row }: NamedRow, general?: string): string {
  const takesGeneral = (row.class ?? row.upper ?? row.tolerance) === undefined;
  return JSON.stringify([
    Object.entries(row)
      .filter(([, value]) => value !== undefined)
      .sort(),
    takesGeneral && general,
  ]);
}

/** The list that it gives fills as the stacks are built. A row that `--set` has fixed is a parameter by now. */
export function declareStacks(
  spec: StudySpec,
  rowsByStack: Map<string, NamedRow[]>,
  fixedNames: string[],
  scope: Scope,
): Stack[] {
  const stacks: Stack[] = [];
  const parts = new Map<string, string>();
  for (const [name, rows] of [...rowsByStack].filter(([each]) => spec.stacks.has(each))) {
    const path = ["stacks", name];
    const pathOf = (index: number): Path => [...path, "rows", index];
    const general = scope.log.attemptAt(path, () => generalClassOf(spec.stacks.get(name)?.generalTolerance));
    for (const [index, row] of rows.entries()) {
      const [identity, earlier] = [identityOf(row, general), parts.get(row.name)];
      const declare = (): void => {
        if (earlier !== undefined)
          throw new Refusal(
            "another stack has a row of this name, with other values",
            "One name is one part: make them alike, or rename one.",
          );
        if (scope.has(row.name))
          throw new Refusal("the study has this name already", "Rename one of the two.");
        const build = (): Meaning =>
          inRow(row, pathOf(index), () => buildRow(row, general, pathOf(index), scope));
        scope.declare(row.name, { section: "uncertain", path: pathOf(index), build, isLabel: true });
      };
      if (earlier !== identity && !fixedNames.includes(row.name))
        scope.log.attempt(path, () => inRow(row, pathOf(index), declare));
      parts.set(row.name, identity);
      scope.used.add(row.name);
    }
    const build = (): Term => {
      const facts = rows.map((row, index) => inRow(row, pathOf(index), () => rowFacts(row, scope)));
      const sizes = rows.map((row) => scope.resolve(row.name));
      const terms = sizes.map((size, index) =>
        operate("multiply", [numberTerm(facts[index].factor), size], size),
      );
      const sum = scope.add(name, "derived", meaningOf(folded("add", terms, "the rows of a stack")));
      stacks.push({
        slot: scope.slotOf(sum),
        rows: facts.map((each, index) => ({ slot: scope.slotOf(sizes[index]), ...each })),
      });
      return sum;
    };
    scope.declare(name, { section: "derived", path, build });
  }
  return stacks;
}
