import type { InputDeclaration } from "../../models/define-model.js";
import { indexesTo } from "../../numeric/indexes.js";
import type { Definition } from "../../problem/problem.js";
import { unitTraits } from "../expressions/term.js";
import { offer, quoted, Refusal, refuseFile } from "../mistakes.js";
import type { MeasuredSpec } from "../schema.js";
import type { Meaning, Scope } from "../scope.js";
import { readReadings } from "./censored.js";
import { columnUnit, infiniteCells, refuseFaults, traitsOfInput } from "./column-values.js";
import { fittedInput } from "./fitted.js";
import { splitHeading } from "./header.js";
import type { MeasuredColumn } from "./pairing.js";
import { suspendedRows } from "./suspensions.js";
import { earlierVerdicts, headersFound, type TableColumn, type UserTable } from "./user-table.js";

/** By its header, with or without the unit. */
function findColumn(table: UserTable, typed: string | number): TableColumn {
  const { file, columns } = table;
  const column =
    columns.find(({ givenName }) => givenName === String(typed)) ??
    columns.find(({ header }) => header === String(typed)) ??
    columns.find(({ name }) => name === splitHeading(typed).label) ??
    columns.find(({ label }) => label === String(typed));
  if (column) return column;
  const labels = columns.map(({ label }) => label);
  throw new Refusal(
    `${file} has no column ${quoted(String(typed))}; ${headersFound(table)}`,
    offer(splitHeading(typed).label, labels),
  );
}

/** An input that takes each value in a column with the same chance, or is fitted to them. `input` is the model's of that name. */
export function buildMeasured(
  name: string,
  table: UserTable,
  spec: MeasuredSpec,
  input: InputDeclaration | undefined,
  scope: Scope,
): { meaning: Meaning; column: MeasuredColumn } {
  const { column: typed, file, paired, fit } = spec;
  if (fit && paired) {
    throw new Refusal(
      "a fitted input is drawn from no row, so it cannot be paired",
      "Remove fit to keep the rows, or remove paired and state the tie under correlations.",
    );
  }
  const column = findColumn(table, typed);
  const rows = indexesTo(column.cells.length).filter((row) => column.cells.at(row) !== "");
  if (rows.length === 0) throw new Refusal(`the column ${quoted(column.header)} is empty`);
  // The condition may read this column too, and so comes before its new name.
  const suspended = suspendedRows(table, rows, spec);
  column.name = name;
  const unit = columnUnit(table, column, traitsOfInput(input));
  const { values, faults, sides } = readReadings(table, column, unit);

  // A column may be shorter than its neighbours, and an invalid row of an earlier run has no results.
  // A paired column may have gaps, since its rows are matched with those of the others.
  const lastRow = column.cells.findLastIndex((cell) => cell !== "");
  const verdicts = earlierVerdicts(table);
  const refused = faults.filter(
    ({ kind, row }) => kind !== "empty" || (!paired && row < lastRow && !verdicts?.at(row)),
  );
  refuseFaults(table, column, [...refused, ...infiniteCells(column, values)]);
  for (const row of suspended) {
    const cause = `${name}: a suspended part lasts longer than its value, and this cell says less`;
    if (sides[row] < 0) refuseFile(table.file, cause, "Correct the row.", table.lines[row]);
    sides[row] = 1;
  }
  const [below, measurements, above] = [-1, 0, 1].map((side) =>
    Array.from(values.filter((value, row) => sides[row] === side && !Number.isNaN(value)).sort()),
  );
  const censored =
    measurements.length < rows.length ? { below, above, areLives: suspended.size > 0 } : undefined;
  if (censored && !fit) {
    const cause = `${name}: this value is only a bound, so it cannot be drawn`;
    const line = table.lines[sides.findIndex(Boolean)];
    refuseFile(table.file, cause, "Add fit: weibull, lognormal or normal, which allows for that.", line);
  }
  if (faults.length > 0 && !paired) {
    scope.log.warn(
      `${name} is drawn from ${rows.length} of its table's ${values.length} rows; the others are empty.`,
    );
  }
  const traits = unitTraits(unit);
  const definition: Definition = fit
    ? fittedInput(name, fit, { measurements, censored }, traits, scope)
    : { kind: "uncertain", distribution: "measured", args: [], measurements };
  return {
    meaning: { definition, traits },
    column: { name, file, paired, isFitted: fit !== undefined, table, position: column.position, values },
  };
}
