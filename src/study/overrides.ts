import { splitCase } from "../problem/load-cases.js";
import { type CaseEntry, namesGivenBy, SHARE, typedValue } from "./cases/case-entries.js";
import { offer, type Place, quoted, StudyError } from "./mistakes.js";
import type { ModelUse } from "./model-sources.js";
import type { Scalar, StudySpec } from "./schema.js";
import { useNamedBy } from "./sections/model-uses.js";

/** Values that fix inputs from outside the study file, by name. */
export type Overrides = ReadonlyMap<string, Scalar>;

const INPUT_SECTIONS = ["parameters", "variables", "uncertain", "stacks", "derived"] as const;

export function declaredNames(spec: StudySpec): string[] {
  return INPUT_SECTIONS.flatMap((section) => [...spec[section].keys()]);
}

export function overridePlace(name: string): Place {
  return { file: `--set ${name}` };
}

export function takesByName({ declaration, given }: ModelUse, name: string): boolean {
  return Object.hasOwn(declaration.inputs, name) && !given.has(name);
}

function refuseOverride(name: string, cause: string, mend?: string): never {
  throw new StudyError([{ ...overridePlace(name), cause, mend }]);
}

/** `force@hot` changes one load case. Any other name is taken out of all cases, since it is fixed for the whole study. */
function overrideCases(cases: CaseEntry[], overrides: Overrides, inputs: string[]): void {
  for (const name of overrides.keys()) {
    if (name !== SHARE) for (const { values } of cases) values.delete(name);
  }
  for (const [typed, value] of overrides) {
    const [name, caseName] = splitCase(typed);
    if (caseName === undefined) continue;
    const names = cases.map((each) => each.name);
    const loadCase = cases.find((each) => each.name === caseName);
    if (!loadCase)
      refuseOverride(typed, `${quoted(caseName)} is not a case of this study`, offer(caseName, names));
    if (name !== SHARE && !inputs.includes(name))
      refuseOverride(typed, `${quoted(name)} is not an input of this study`, offer(name, inputs));
    loadCase.values.set(name, typedValue(value, ["parameters", typed]));
  }
}

/** Makes each overridden name a parameter, whichever section held it. `mesh.torque` goes to that model's `with`. */
export function applyOverrides(
  spec: StudySpec,
  uses: ModelUse[],
  overrides: Overrides,
  columnNames: string[],
  cases: CaseEntry[],
): void {
  const declared = [...declaredNames(spec), ...columnNames, ...namesGivenBy(cases)];
  const modelInputs = uses.flatMap((use) => Object.keys(use.declaration.inputs));
  overrideCases(cases, overrides, [...declared, ...modelInputs]);
  for (const [name, value] of overrides) {
    if (name.includes("@")) continue;
    const use = useNamedBy(name, uses);
    const input = name.slice(use?.prefix.length);
    if (use && Object.hasOwn(use.declaration.inputs, input)) {
      use.given.set(input, value);
    } else if (declared.includes(name) || uses.some((each) => takesByName(each, name))) {
      for (const section of INPUT_SECTIONS.slice(1)) spec[section].delete(name);
      spec.parameters.set(name, value);
    } else if (uses.some((each) => each.prefix === "" && Object.hasOwn(each.declaration.outputs, name))) {
      const { declaration } = uses[0];
      refuseOverride(
        name,
        `${quoted(name)} is an output of ${declaration.name}`,
        "Only an input can be set.",
      );
    } else {
      const qualified = uses.filter((each) => each.given.has(name)).map(({ prefix }) => prefix + name);
      const mend =
        qualified.length > 0
          ? `Each model has its own under "with": set ${qualified.join(" or ")}.`
          : offer(name, new Set([...declared, ...modelInputs]));
      refuseOverride(name, `${quoted(name)} is not an input of this study`, mend);
    }
  }
}

/** The names that the overridden entries mention. They are no slips, though nothing may use them any more. */
export function namesBehindOverrides(
  spec: StudySpec,
  uses: ModelUse[],
  overrides: Overrides,
  cases: CaseEntry[],
): Set<string> {
  const entries = [...overrides.keys()].flatMap((name) => [
    name,
    ...INPUT_SECTIONS.map((section) => spec[section].get(name)),
    ...cases.map(({ values }) => values.get(splitCase(name)[0])?.typed),
    ...uses.map((use) => use.given.get(name.slice(use.prefix.length))),
  ]);
  return new Set(JSON.stringify(entries).match(/[\p{L}_][\p{L}\p{N}_]*/gu));
}
