import * as z from "zod";

export const text = z.union([z.string(), z.number()], { error: "must be text" });

const column = z.union([text, z.strictObject({ header: text.optional(), unit: text.optional() })], {
  error: "must be a header, or { header: …, unit: … }",
});

const HEADER = { error: "must be the number of a line, counted from 1, or none" };

/** The keys with which a study names a table, wherever it does. */
export const TABLE_KEYS = {
  file: z.string(),
  sheet: text.optional(),
  encoding: text.optional(),
  header: z.union([z.int(HEADER).min(1, HEADER), z.literal("none")], HEADER).optional(),
  columns: z.record(z.string(), column).optional(),
  where: z.string({ error: "must be a condition, such as time > 60 s" }).optional(),
};

export type NamedTable = z.infer<z.ZodObject<typeof TABLE_KEYS>>;

export type TableKeys = Omit<NamedTable, "file">;

/** An entry of `columns`, written out. */
export interface ColumnChoice {
  name: string;
  header: string;
  unit?: string;
}

export function columnChoices({ columns = {} }: TableKeys): ColumnChoice[] {
  return Object.entries(columns).map(([name, entry]) => {
    const { header = name, unit } = typeof entry === "object" ? entry : { header: entry, unit: undefined };
    return { name, header: String(header).trim(), unit: unit?.toString().trim() };
  });
}
