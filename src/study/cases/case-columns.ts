// What the columns of a step's table mean in a study that has load cases.
import { plainName, splitCase } from "../../problem/load-cases.js";
import type { ModelCall, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";
import type { Term } from "../expressions/term.js";
import type { Scope } from "../scope.js";
import { refuseColumn } from "../tables/column-values.js";
import type { StepFile } from "../tables/study-tables.js";
import type { TableColumn } from "../tables/user-table.js";

/** A column `force` takes the place of that name in every case that has no column `force@case`. */
export function slotsGivenBy(column: TableColumn, { entry, table, inputs }: StepFile, scope: Scope): Slot[] {
  const name = column.name as string;
  const byCase = scope.cases.inEach(() => scope.slotOf(scope.build(name)));
  if (byCase[0][0] !== undefined && entry.tableUse === "rows") {
    if (scope.places.has(name)) {
      const mend = "Give its mean a name of its own, and put that in the table.";
      refuseColumn(
        table,
        column,
        `${name} is drawn from a distribution that differs between the cases`,
        mend,
      );
    }
    scope.log.warn(
      `The column ${name} of ${entry.options.file} replaces the cases' own values. For one case, head it ${name}@${byCase[0][0]}.`,
    );
  }
  const hasOwnColumn = (loadCase?: string): boolean =>
    inputs.some((other) => other.name === `${name}@${loadCase}`);
  return byCase.flatMap(([loadCase, slot]) => (hasOwnColumn(loadCase) ? [] : slot));
}

/** A measurement is of one case; or it needs none, because its row replaces all that the cases give it. */
export function measuredTerm(column: TableColumn, file: StepFile, calls: ModelCall[], scope: Scope): Term {
  const name = column.name as string;
  const [[firstCase, term]] = scope.cases.inEach(() => scope.resolve(name));
  if (firstCase === undefined) return term;
  const { quantities } = scope;
  const headers = file.inputs.map((input) => input.name as string);
  const isReplaced = (slot: Slot): boolean =>
    headers.includes(plainName(quantities[slot])) && !headers.includes(quantities[slot].name);
  const open = upstreamOf({ quantities, calls }, [scope.slotOf(term)], isReplaced)
    .filter((slot) => !isReplaced(slot))
    .map((slot) => splitCase(quantities[slot].name))
    .filter(([given, loadCase]) => loadCase !== undefined && scope.cases.givenNames.has(given));
  if (open.length === 0) return term;
  const lacking = [...new Set(open.map(([given]) => given))].join(", ");
  return refuseColumn(
    file.table,
    column,
    `${name} differs between the cases, through ${lacking}, so it is not known which case was measured`,
    `Give the table a column for ${lacking}; or head this one ${name}@${firstCase}, with the case that it is of.`,
  );
}
