import * as z from "zod";
import { type MistakeLog, offer, type Path, quoted } from "./mistakes.js";
import { checkShape, listEntries } from "./shape.js";
import { isMapping } from "./shape-issues.js";

/**
 * What a driver does with its `file`: evaluates its rows, compares its results with the measurements in it,
 * or starts from the runs in it.
 */
export type TableUse = "rows" | "measurements" | "runs";

/** As much of a driver as reading a study takes. */
export interface DriverDeclaration {
  type: string;
  /** Its keys beside `type`. */
  options: z.ZodObject;
  tableUse?: TableUse;
}

export interface DriverEntry {
  type: string;
  options: Record<string, unknown>;
  path: Path;
  tableUse?: TableUse;
}

/** The steps under `driver`: one or a list, each a type with its keys, or a bare type. There may be none. */
export function checkDriverEntries(
  section: unknown,
  drivers: readonly DriverDeclaration[],
  log: MistakeLog,
): DriverEntry[] {
  const types = drivers.map((driver) => driver.type);
  return listEntries(section).flatMap((entry, index) => {
    const path = ["driver", index];
    const { type, ...keys } = isMapping(entry) ? entry : { type: entry };
    const driver = drivers.find(
      (each) => typeof type === "string" && each.type === type.trim().toLowerCase(),
    );
    if (!driver) {
      const cause =
        typeof type === "string" ? `${quoted(type)} is not a known driver` : "the driver needs a type";
      log.add([...path, "type"], cause, offer(typeof type === "string" ? type : "", types));
      return [];
    }
    const options = checkShape(z.strictObject(driver.options.shape), keys, path, log);
    const tableUse = options?.file === undefined ? undefined : driver.tableUse;
    return options ? [{ type: driver.type, options, path, tableUse }] : [];
  });
}
