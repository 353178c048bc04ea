import { distance } from "fastest-levenshtein";
import { closest, quoted } from "../mistakes.js";
import type { ModelUse } from "../model-sources.js";
import { hiddenName, type Scope } from "../scope.js";

/** An unused name is most often a slip for a model's input, which then silently keeps its default. */
export function checkUnusedNames(uses: ModelUse[], scope: Scope, exempt: Set<string>): void {
  const inputs = uses.flatMap((use) => Object.keys(use.declaration.inputs));
  const openInputs = inputs.filter(
    (input) => (scope.declarations.get(input)?.section ?? "default") === "default",
  );
  const models = uses.map((use) => use.declaration.name).join(" or ");
  for (const [name, { section, path }] of scope.declarations) {
    if (!scope.isStudyName(name) || scope.used.has(name) || exempt.has(name)) continue;
    if (inputs.includes(name)) {
      if (scope.log.isClean) scope.log.warn(`${name} has no effect: "with" gives that input another value.`);
      continue;
    }
    const meant = closest(name, section === "derived" ? openInputs : [...openInputs, ...inputs]);
    if (section === "derived") {
      // A derived name such as forceRatio builds on an input's name without being a slip for it.
      const isSlip =
        meant && (meant.length > name.length || distance(meant.toLowerCase(), name.toLowerCase()) <= 2);
      if (isSlip)
        scope.log.add(
          path,
          `${quoted(name)} is not used, and is close to an input of ${models}`,
          `Did you mean "${meant}"? If not, list it under outputs.`,
        );
    } else if (uses.length === 0) {
      scope.log.warn(`${name} is not used by any expression.`);
    } else if (scope.declarations.has(hiddenName(name))) {
      const mend = meant
        ? `Did you mean "${meant}"?`
        : "To limit it, compare it with a value under constraints.";
      scope.log.add(
        path,
        `${quoted(name)} is an output of ${models}, not an input, and no expression uses it`,
        mend,
      );
    } else if (meant || scope.log.isClean) {
      // After another mistake, a name may only seem unused, because the expression that uses it is the faulty one.
      const mend = meant
        ? `Did you mean "${meant}"?`
        : `Remove it, or see the inputs with "tribopt models ${uses[0].declaration.name}".`;
      scope.log.add(path, `${quoted(name)} is not an input of ${models}, and no expression uses it`, mend);
    }
  }
}
