// Makes what the load cases give names of the study.

import { compileWordOrScalar } from "../expressions/compile.js";
import { requireLike } from "../expressions/term.js";
import { AlreadyReported, at, closest, offer, quoted } from "../mistakes.js";
import type { ModelUse } from "../model-sources.js";
import { type Declaration, type Meaning, meaningOf, type Scope } from "../scope.js";
import { useNamedBy } from "../sections/model-uses.js";
import { modelInputsByName } from "../tables/study-tables.js";
import { type CaseEntry, type CaseValue, namesGivenBy } from "./case-entries.js";

/** Why a case cannot give a value to a name of these sections. */
const CLASH_MENDS: Partial<Record<Declaration["section"], (name: string) => string>> = {
  variables: (name) =>
    `One design serves all cases. Remove it here; or let the cases give another name, and derive what depends on both from that and ${name}.`,
  uncertain: (name) =>
    `A value here would take its scatter away. Let the cases give another name, such as ${name}Mean, and use that in the distribution of ${name}.`,
};

/** The value of a name outside the cases, which holds in those that do not give it. */
type Usual = (() => Meaning) | undefined;

function refuseLacking(name: string, cases: CaseEntry[], scope: Scope): void {
  const giver = cases.find(({ values }) => values.has(name)) as CaseEntry;
  const typed = giver.values.get(name)?.typed;
  const example =
    typed === undefined ? "Fill in its cell" : `Add it, as ${quoted(giver.name)} has "${name}: ${typed}"`;
  for (const { name: lacking, path, values } of cases.filter(({ values }) => !values.has(name))) {
    const slip = closest(
      name,
      [...values.keys()].filter((key) => !giver.values.has(key)),
    );
    const mend = slip
      ? `It has "${slip}". Spell the name alike in every case.`
      : `${example}; or give ${name} under parameters, for the cases that leave it out.`;
    scope.log.add(path, `the case ${quoted(lacking)} has no value for ${name}`, mend);
  }
}

function declarationOf(name: string, cases: CaseEntry[], usual: Usual, scope: Scope): Declaration {
  const giver = cases.find(({ values }) => values.has(name)) as CaseEntry;
  const earlier = scope.declarations.get(name);
  const valueNow = (): CaseValue | undefined =>
    (cases.find((each) => each.name === scope.cases.current) ?? giver).values.get(name);
  return {
    // Only a model's names may have a dot in them.
    section: name.includes(".") ? "default" : "parameters",
    // A mistake in a value is placed in the case that is being built.
    get path() {
      return valueNow()?.path ?? earlier?.path ?? giver.path;
    },
    usual,
    build() {
      scope.cases.differs = true;
      const value = valueNow();
      const meaning = value ? meaningOf(value.compile(scope)) : usual?.();
      if (!meaning) throw new AlreadyReported();
      return { ...meaning, section: meaning.definition.kind === "constant" ? "parameters" : "derived" };
    },
  };
}

/** `mesh.torque` takes the place of that model's entry under `with`, or else of the study's `torque`. */
function takeOverInput(name: string, use: ModelUse, givenNames: string[], scope: Scope): Usual {
  const input = name.slice(use.prefix.length);
  const replaced =
    use.given.get(input) ?? (scope.has(input) || givenNames.includes(input) ? input : undefined);
  use.given.set(input, name);
  return replaced === undefined ? undefined : () => meaningOf(compileWordOrScalar(replaced, scope));
}

/** Call it after the study's own names are declared, and before the tables' and the models' are. */
export function declareCaseNames(cases: CaseEntry[], uses: ModelUse[], scope: Scope): void {
  const names = namesGivenBy(cases);
  for (const name of names) {
    const givers = cases.filter(({ values }) => values.has(name));
    const earlier = scope.declarations.get(name);
    const clashMend = earlier && CLASH_MENDS[earlier.section];
    if (clashMend) {
      const cause = `the case ${quoted(givers[0].name)} gives ${name}, which is declared under ${earlier.section}`;
      scope.log.add((givers[0].values.get(name) as CaseValue).path, cause, clashMend(name));
      continue;
    }
    const use = useNamedBy(name, uses);
    const isInput = use && Object.hasOwn(use.declaration.inputs, name.slice(use.prefix.length));
    if (name.includes(".") && !isInput) {
      const cause = `the case ${quoted(givers[0].name)} gives ${quoted(name)}, which is no model's input`;
      scope.log.add(givers[0].path, cause, offer(name, modelInputsByName(uses).keys()));
      continue;
    }
    const usual = isInput ? takeOverInput(name, use, names, scope) : (earlier?.build as Usual);
    if (!usual) refuseLacking(name, cases, scope);
    const buildsOnUsual = givers.some(({ values }) => String(values.get(name)?.typed).includes(name));
    if (earlier && givers.length === cases.length && !buildsOnUsual)
      scope.log.warn(
        `${name} under ${earlier.section} has no effect, since every case gives it. Remove it there.`,
      );
    const declaration = declarationOf(name, cases, usual, scope);
    scope.declarations.delete(name);
    scope.declare(name, declaration);
    scope.cases.givenNames.add(name);
  }
}

/** A name is the same kind of thing in every case. */
export function checkAlikeInCases(name: string, scope: Scope): void {
  const [[firstCase, first], ...others] = scope.cases.inEach(() => scope.build(name));
  for (const [loadCase, term] of others) {
    const path = scope.cases.within(loadCase, () => (scope.declarations.get(name) as Declaration).path).value;
    at(path, () => requireLike(term, first, `to be like the case ${quoted(firstCase as string)}, it`));
  }
}
