// Some programs state their columns' units only in a title or a comment. Passed over, metres would be read as millimetres.
import { quoted, refuseFile } from "../mistakes.js";
import { isSameUnit, isUnit, isValue, uncommented } from "./cell-kinds.js";
import { apparentType } from "./column-values.js";
import type { RawCell } from "./grid.js";
import { looseName } from "./header.js";
import type { TableColumn, UserTable } from "./user-table.js";

interface Statement {
  subject: string;
  unit?: string;
}

const LONGEST_PART = 200;
const OPENING = /^(?:[#%]$|units?(?: ?[:=]|$))\s*/i;
const BETWEEN_PARTS = /[,;]| and |(?<=\]) +|(?<=\)) +(?!\(|.*\[)/;
/** "P2 - Sag [m]", "sag (m)", "sag in m", "sag: m", or a unit alone. Only square brackets can hold an unknown one. */
const FORMS = [
  /^(.*)\[(.+)\]$/,
  /^(.*?)\((.+)\)$/,
  /^(.*?)(?: is| are)?(?: given)? (?:in|\/) (\S+)/,
  /^(.*)[:=](.+)$/,
  /^()(.+)$/,
];

function statementIn(part: string): Statement {
  for (const form of part.length > LONGEST_PART ? [] : FORMS) {
    const [, subject, unit] = form.exec(part.replace(/\.$/, "")) ?? [];
    if (unit === undefined || (form !== FORMS[0] && !isUnit(unit.trim()))) continue;
    return { subject: subject.split(/ [-–] |[:=]/)[0].trim(), unit: unit.trim() };
  }
  return { subject: part };
}

/** One for each cell; or for each part of a line that is a single cell. */
function statementsIn([first, ...others]: RawCell[]): Statement[] {
  const cells = [uncommented(String(first)).replace(OPENING, ""), ...others.map(String)];
  const words = cells[0].split(/ +/);
  const isOneCell = others.every((cell) => cell === "");
  const parts = isOneCell && words.every(isUnit) ? words : cells.flatMap((cell) => cell.split(BETWEEN_PARTS));
  return parts.map((part) => statementIn(part.trim()));
}

/** The unit that a line gives each column: by naming it, or else by having nothing but units, one for each column. */
function unitsIn(statements: Statement[], columns: TableColumn[]): (string | undefined)[] {
  const isAbout = ({ label }: TableColumn, { subject }: Statement): boolean =>
    label.length > 2 ? looseName(subject) === looseName(label) : subject === label && label !== "";
  const named = columns.map((column) => statements.find((each) => each.unit && isAbout(column, each))?.unit);
  const filled = statements.filter(({ subject, unit }) => subject || unit);
  const isWhole = statements.length === columns.at(-1)?.position && filled.every(({ unit }) => unit);
  const isRowOfUnits = isWhole && (filled.length > 1 || filled[0]?.subject === "");
  return named.some(Boolean) || !isRowOfUnits
    ? named
    : columns.map(({ position }) => statements[position - 1].unit);
}

/** Gives a column without a unit the one that a line above the data states for it, and warns of any that is not used. */
export function takeTitleUnits(table: UserTable): void {
  const { file, columns, preamble, warnings } = table;
  if (preamble.length === 0) return;
  const read = columns.filter((column) => column.name !== undefined && apparentType(column) === "number");
  const taken = new Set<TableColumn>();
  let stray: string | undefined;
  for (const { cells, line } of preamble) {
    // "Force [N], 50" is a setting; a "1" may be the next column's unit.
    const isSetting = (next: RawCell = ""): boolean => isValue(next) && String(next) !== "1";
    const statements = statementsIn(cells.map((cell, index) => (isSetting(cells[index + 1]) ? "" : cell)));
    const units = unitsIn(statements, columns);
    const unplaced = statements.find(({ unit }) => unit && isUnit(unit) && !units.includes(unit));
    if (unplaced) stray ??= `Line ${line} of ${file} has the unit ${unplaced.unit}`;
    for (const column of read) {
      const [unit, own] = [units[columns.indexOf(column)], column.unit];
      if (!unit || unit === own || (own && isUnit(unit) && isUnit(own) && isSameUnit(unit, own))) continue;
      const conflict = `${quoted(column.label)} is in ${own}, and line ${line} says ${unit}`;
      if (taken.has(column))
        refuseFile(file, conflict, 'Remove one of the two, or give the column a "unit".', line);
      if (own) warnings.push(`In ${file}, ${conflict}. It is read in ${own}.`);
      else {
        Object.assign(column, { unit, header: `${column.header} [${unit}]` });
        table.unitLine ??= line;
        taken.add(column);
      }
    }
  }
  const bare = read.filter(({ unit }) => !unit).map(({ label }) => quoted(label));
  if (stray && bare.length > 0) {
    warnings.push(
      `${stray}, but for no column. If it is that of ${bare.join(" or ")}, state it under "columns".`,
    );
  }
}
