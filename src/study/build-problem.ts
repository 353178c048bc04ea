import { groupedByName } from "../problem/load-cases.js";
import type { Constraint, ModelCall, Problem, Section, Slot } from "../problem/problem.js";
import { callsProgram, doesScatter, hasStatistics } from "../problem/queries.js";
import { analyseRequirements } from "../problem/requirements/analyse.js";
import { CaseContext } from "./cases/case-context.js";
import { drawnInCase } from "./cases/case-draws.js";
import { checkAlikeInCases, declareCaseNames } from "./cases/case-names.js";
import { settleShares, withEqualShares } from "./cases/shares.js";
import type { DriverEntry } from "./driver-entries.js";
import { compileScalar, compileWordOrScalar } from "./expressions/compile.js";
import { AlreadyReported, type MistakeLog, type Path, Refusal } from "./mistakes.js";
import type { ModelUse } from "./model-sources.js";
import { applyOverrides, namesBehindOverrides, type Overrides } from "./overrides.js";
import type { Scalar, StudySpec } from "./schema.js";
import { type Meaning, meaningOf, Scope } from "./scope.js";
import { buildCorrelation } from "./sections/correlations.js";
import {
  buildConstraint,
  buildObjective,
  buildTargetBand,
  invalidShareConstraint,
  slotsNamed,
  withMarginUnit,
} from "./sections/goals.js";
import { MaterialProperties } from "./sections/material-properties.js";
import { MaterialLibrary } from "./sections/materials.js";
import { ModelBinding } from "./sections/model-binding.js";
import { buildModelLimits } from "./sections/model-limits.js";
import { chooseShownUnits } from "./sections/shown-units.js";
import { buildUncertain } from "./sections/uncertain.js";
import { checkUnusedNames } from "./sections/unused-names.js";
import { buildVariable } from "./sections/variables.js";
import { declareStacks } from "./stacks/build-stacks.js";
import { buildMeasured } from "./tables/measured.js";
import { type MeasuredColumn, withPairings } from "./tables/pairing.js";
import { buildStepTables, type StepTable } from "./tables/step-table.js";
import { modelInputsByName, type StudyTables } from "./tables/study-tables.js";
import { TableInputs } from "./tables/table-inputs.js";

export interface BuiltProblem {
  problem: Problem;
  /** Of the steps that have one. */
  tables: Map<DriverEntry, StepTable>;
}

function buildParameter(typed: Scalar, scope: Scope): Meaning {
  const term = compileWordOrScalar(typed, scope);
  if (term.constant === undefined && term.type !== "word") {
    throw new Refusal("a parameter is a fixed value, and this one is not", "Move it under derived.");
  }
  if (Number.isNaN(term.constant)) throw new Refusal("this is not a real number");
  return meaningOf(term);
}

/** The list that it gives fills as the measured inputs are built. */
function declareStudyNames(
  spec: StudySpec,
  uses: ModelUse[],
  files: StudyTables,
  labels: string[],
  scope: Scope,
): MeasuredColumn[] {
  function declareSection<Entry>(
    section: Section,
    entries: Map<string, Entry | undefined>,
    build: (entry: Entry, path: Path) => Meaning,
  ): void {
    for (const [name, entry] of entries) {
      const path = [section, name];
      const buildSound = (): Meaning => {
        if (entry === undefined) throw new AlreadyReported();
        return build(entry, path);
      };
      scope.declare(name, { section, path, build: buildSound, isLabel: labels.includes(name) });
    }
  }
  const columns: MeasuredColumn[] = [];
  declareSection("parameters", spec.parameters, (typed) => buildParameter(typed, scope));
  declareSection("variables", spec.variables, (entry, path) =>
    scope.cases.outside(() => buildVariable(entry, path, scope)),
  );
  declareSection("uncertain", spec.uncertain, (entry, path) => {
    const name = String(path[1]);
    if (entry.distribution !== "measured")
      return drawnInCase(name, buildUncertain(entry, path, scope), scope);
    const table = files.measured.get(name);
    if (!table) throw new AlreadyReported();
    const { meaning, column } = buildMeasured(name, table, entry, modelInputsByName(uses).get(name), scope);
    columns.push(column);
    return meaning;
  });
  declareSection("derived", spec.derived, (typed) => meaningOf(compileScalar(typed, scope)));
  return columns;
}

function buildList<Entry, Built>(
  section: string,
  entries: (Entry | undefined)[],
  scope: Scope,
  build: (entry: Entry, scope: Scope) => Built,
): Built[] {
  return entries.flatMap((entry, index) => {
    if (entry === undefined) return [];
    return scope.log.attemptAt([section, index], () => [build(entry, scope)]) ?? [];
  });
}

/** `named`, or if that leaves no result to report, every model output and derived name. */
function chooseOutputs(listed: Slot[], named: Slot[], { quantities }: Scope): Slot[] {
  const isResult = (slot: Slot): boolean => ["model", "derived"].includes(quantities[slot].section);
  const isFixedInput = (slot: Slot): boolean => ["parameters", "default"].includes(quantities[slot].section);
  const chosen = [...new Set([...listed, ...named.filter((slot) => !isFixedInput(slot))])];
  return groupedByName({ quantities }, chosen.length > 0 ? chosen : [...quantities.keys()].filter(isResult));
}

/** Resolves a study's names and units. Mistakes go to `log`, and the problem is of use only if there are none. */
export function buildProblem(
  spec: StudySpec,
  uses: ModelUse[],
  overrides: Overrides,
  files: StudyTables,
  log: MistakeLog,
): BuiltProblem {
  const exemptFromUse = namesBehindOverrides(spec, uses, overrides, files.cases);
  const columnNames = files.steps.flatMap(({ table }) => table.columns.flatMap(({ name }) => name ?? []));
  const fixedVariables = [...overrides.keys()].filter((name) => spec.variables.has(name));
  const rowNames = [...files.stacks.values()].flat().map(({ name }) => name);
  applyOverrides(spec, uses, overrides, [...columnNames, ...rowNames], files.cases);
  const cases = withEqualShares(files.cases);
  const scope: Scope = new Scope(log, (word) => materials.has(word), new CaseContext(cases));
  const materials = new MaterialLibrary(spec.materials, scope);
  const calls: ModelCall[] = [];
  const tableInputs = new TableInputs(uses, scope, materials);
  const measured = declareStudyNames(spec, uses, files, rowNames, scope);
  const stacks = declareStacks(spec, files.stacks, [...overrides.keys()], scope);
  declareCaseNames(files.cases, uses, scope);
  tableInputs.declare(files);
  const bindings = uses.map((use) => new ModelBinding(use, scope, materials, calls));
  for (const binding of bindings) binding.declareNames();
  const properties = new MaterialProperties(scope, materials, (name) => tableInputs.wordsTakenBy(name));
  scope.implied = properties;
  settleShares(files.cases, scope);
  for (const [name, { path }] of scope.declarations) log.attempt(path, () => checkAlikeInCases(name, scope));
  materials.checkAll();
  // A variable that --set has fixed still describes the design, and stays in the results.
  for (const quantity of scope.quantities) {
    if (quantity.section === "parameters" && fixedVariables.includes(quantity.name))
      quantity.section = "variables";
  }

  const goals = buildList("objectives", spec.objectives, scope, buildObjective);
  const objectives = goals.map(({ objective }) => objective);
  const constraints = buildList("constraints", spec.constraints, scope, buildConstraint);
  for (const [index, entry] of spec.objectives.entries()) {
    const band = entry && log.attemptAt(["objectives", index], () => buildTargetBand(entry, scope));
    const objective = objectives.at(index);
    if (band && objective?.goal === "target") objective.band = constraints.push(band) - 1;
  }
  // A rig may run beyond a limit on purpose, and what only its table gives says nothing of the part in service.
  const isFitOnly = files.entries.every(({ tableUse }) => tableUse === "measurements");
  const limits = buildModelLimits(
    bindings,
    spec.waive,
    isFitOnly ? tableInputs.onlyInTables : new Set(),
    scope,
  );
  const listed = buildList("outputs", spec.outputs, scope, slotsNamed).flat();
  const ofGoals = goals.flatMap(({ objective, inCases }) => [objective.slot, ...inCases]);
  const named = [...ofGoals, ...constraints.flatMap((built) => built.named)];
  properties.markAsResults([...ofGoals, ...listed]);
  const stated = buildCorrelation(spec, new Set(overrides.keys()), scope);
  const correlation = log.attempt(["uncertain"], () => withPairings(stated, measured, scope));
  const graph = { quantities: scope.quantities, calls };
  // The steps that tribopt chooses end by sampling the parts, so its search must allow for the models' limits on them.
  const holdsLimits = spec.driver === undefined && objectives.length > 0 && !callsProgram(graph);
  const statesShare = [...constraints, ...(holdsLimits ? limits.constraints : [])].some(
    ({ constraint }) => constraint.allowed && doesScatter(graph, constraint as Constraint),
  );
  const implicit =
    statesShare || hasStatistics(graph) ? [invalidShareConstraint(spec.allowedInvalid, scope)] : [];
  chooseShownUnits(spec.units, uses, scope);
  for (const { objective, inCases } of goals.filter((goal) => goal.inCases.length > 0))
    scope.quantities[objective.slot].unit = scope.quantities[inCases[0]].unit;
  const outputs = chooseOutputs(
    listed,
    named.length + listed.length > 0 ? [...named, ...stacks.map(({ slot }) => slot)] : [],
    scope,
  );
  const tables = buildStepTables(files, tableInputs, { outputs, objectives, calls }, scope);
  for (const binding of bindings) {
    binding.checkProperties(outputs);
    binding.warnOfHiddenOutputs(named);
  }
  properties.checkUnused();
  checkUnusedNames(uses, scope, new Set([...exemptFromUse, ...tableInputs.onlyInTables]));

  const problem: Problem = {
    quantities: scope.quantities,
    words: scope.words,
    calls,
    objectives,
    constraints: [
      ...[...constraints, ...limits.constraints].map((built) => withMarginUnit(built, scope)),
      ...implicit,
    ],
    ...(limits.waived.length > 0 && { waived: limits.waived }),
    outputs,
    correlation,
    ...(cases.length > 0 && { cases }),
    ...(stacks.length > 0 && { stacks }),
    seed: spec.seed,
    innerSamples: spec.innerSamples,
    keep: spec.keep,
  };
  analyseRequirements(problem);
  for (const { inequalities, perPart = [], cases = [] } of problem.constraints) {
    const inCases = cases.flatMap((each) => each.inequalities);
    for (const inequality of new Set([...inequalities, ...perPart, ...inCases]))
      scope.magnitudes.attachTo(inequality);
  }
  return { problem, tables };
}
