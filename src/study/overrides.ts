import { offer, type Place, quoted, StudyError } from "./mistakes.js";
import type { Scalar, StudySpec } from "./schema.js";
import { type ModelUse, useNamedBy } from "./sections/model-uses.js";

/** Values that fix inputs from outside the study file, by name. */
export type Overrides = ReadonlyMap<string, Scalar>;

const INPUT_SECTIONS = ["parameters", "variables", "uncertain", "derived"] as const;

export function overridePlace(name: string): Place {
  return { file: `--set ${name}` };
}

function takesByName({ declaration, given }: ModelUse, name: string): boolean {
  return Object.hasOwn(declaration.inputs, name) && !given.has(name);
}

/** Makes each overridden name a parameter, whichever section held it. `mesh.torque` goes to that model's `with`. */
export function applyOverrides(
  spec: StudySpec,
  uses: ModelUse[],
  overrides: Overrides,
  columnNames: string[] = [],
): void {
  const declared = [...INPUT_SECTIONS.flatMap((section) => [...spec[section].keys()]), ...columnNames];
  const modelInputs = uses.flatMap((use) => Object.keys(use.declaration.inputs));
  for (const [name, value] of overrides) {
    const use = useNamedBy(name, uses);
    const input = name.slice(use?.prefix.length);
    if (use && Object.hasOwn(use.declaration.inputs, input)) {
      use.given.set(input, value);
    } else if (declared.includes(name) || uses.some((each) => takesByName(each, name))) {
      for (const section of INPUT_SECTIONS.slice(1)) spec[section].delete(name);
      spec.parameters.set(name, value);
    } else {
      const qualified = uses.filter((each) => each.given.has(name)).map(({ prefix }) => prefix + name);
      const mend =
        qualified.length > 0
          ? `Each model has its own under "with": set ${qualified.join(" or ")}.`
          : offer(name, new Set([...declared, ...modelInputs]));
      throw new StudyError([
        { ...overridePlace(name), cause: `${quoted(name)} is not an input of this study`, mend },
      ]);
    }
  }
}

/** The names that the overridden entries mention. They are no slips, though nothing may use them any more. */
export function namesBehindOverrides(spec: StudySpec, uses: ModelUse[], overrides: Overrides): Set<string> {
  const entries = [...overrides.keys()].flatMap((name) => [
    name,
    ...INPUT_SECTIONS.map((section) => spec[section].get(name)),
    ...uses.map((use) => use.given.get(name.slice(use.prefix.length))),
  ]);
  return new Set(JSON.stringify(entries).match(/[\p{L}_][\p{L}\p{N}_]*/gu));
}
