import { isAbsolute, relative, resolve } from "node:path";
import { LIMITS } from "../limits.js";
import { readUserFile } from "../text-file.js";
import { readTable } from "./read-table.js";
import type { TableKeys } from "./table-keys.js";
import type { UserTable } from "./user-table.js";

/** The path of a file that a study names, as short as it can be written from here. */
function tablePath(folder: string, typed: string): string {
  const whole = resolve(folder, typed);
  const fromHere = relative("", whole);
  return isAbsolute(typed) || fromHere === "" || fromHere.length > whole.length ? whole : fromHere;
}

/** Reads a table that a study in `folder` names. No other code for tables touches the disk. */
export async function readTableFile(
  folder: string,
  keys: TableKeys & { file: string },
  names: Iterable<string>,
): Promise<UserTable> {
  const file = tablePath(folder, keys.file.trim());
  const table = await readTable(await readUserFile(file, LIMITS.tableBytes), file, keys, names);
  // Warnings are part of the result, which must not depend on where the command is run.
  table.warnings = table.warnings.map((text) => text.replaceAll(file, keys.file));
  return table;
}
