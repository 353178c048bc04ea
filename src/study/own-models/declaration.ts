import * as z from "zod";
import type { AnyModel } from "../../models/define-model.js";
import { about, quoted, Refusal } from "../mistakes.js";
import { NAME_PATTERN } from "../scope.js";
import { parseUnit } from "../units/unit.js";
import { isModel } from "./model-objects.js";

export type Declaration = Omit<AnyModel, "evaluate">;

const bound = z.number().optional();
const description = z.string().default("");

const quantitySchema = z.strictObject({
  kind: z.literal("quantity"),
  unit: z.string(),
  description,
  above: bound,
  atLeast: bound,
  below: bound,
  atMost: bound,
  whole: z.boolean().optional(),
  default: bound,
  optional: z.boolean().optional(),
  needs: z.string().optional(),
  deviation: z.string().optional(),
});

const wordFields = { description, default: z.string().optional() };

const inputSchema = z.discriminatedUnion(
  "kind",
  [
    quantitySchema,
    z.strictObject({ kind: z.literal("choice"), options: z.array(z.string()).min(1), ...wordFields }),
    z.strictObject({ kind: z.literal("material"), ...wordFields }),
  ],
  { error: "it must come from quantity() or choice()" },
);

const limitSchema = z.union(
  [z.string(), z.strictObject({ require: z.string(), caution: z.string().optional() })],
  {
    error: "it must be a comparison, or { require, caution }",
  },
);

const declarationSchema = z.object({
  name: z.string().min(1),
  summary: description,
  source: z.string().optional(),
  departures: z.array(z.string()).optional(),
  inputs: z.record(z.string(), inputSchema),
  outputs: z.record(z.string(), quantitySchema),
  limits: z.record(z.string(), limitSchema, { error: "they must be names and comparisons" }).optional(),
});

const EXAMPLE = 'Declare each input and output as in force: quantity("N", "Radial load").';
const LIMIT_EXAMPLE = 'Write, for example, limits: { strength: "stress <= 200 MPa" }.';

function checkEntries({ inputs, outputs, limits = {} }: Declaration, origin: string): void {
  if (Object.keys(outputs).length === 0) throw new Refusal(`${origin} declares no outputs`);
  for (const name of Object.keys({ ...inputs, ...outputs, ...limits })) {
    if (!NAME_PATTERN.test(name) || name === "__proto__")
      throw new Refusal(`${origin}: ${quoted(name)} cannot be a name`, 'Use letters, digits and "_".');
  }
  for (const [name, entry] of [...Object.entries(inputs), ...Object.entries(outputs)]) {
    if (Object.hasOwn(inputs, name) && Object.hasOwn(outputs, name))
      throw new Refusal(`${origin}: ${quoted(name)} is both an input and an output`, "Rename one of them.");
    if (entry.kind === "quantity") about(`${origin}: the unit of ${name}`, () => parseUnit(entry.unit));
  }
}

/** A user's declaration has passed no compiler, so it is checked here. `origin` names it in messages. */
export function checkDeclaration(model: unknown, origin: string): Declaration {
  const parsed = declarationSchema.safeParse(model);
  if (!parsed.success) {
    const [{ path, message }] = parsed.error.issues;
    const cause = `${origin}: ${path.join(".")}: ${message}`;
    if (path[0] === "limits") throw new Refusal(cause, LIMIT_EXAMPLE);
    throw new Refusal(cause, path.length > 1 ? EXAMPLE : undefined);
  }
  checkEntries(parsed.data, origin);
  return parsed.data;
}

/** Checks what a module exports, or a caller of the library hands in. */
export function checkModel(model: unknown, origin: string): Declaration {
  if (!isModel(model)) {
    const mend = "Write: export default defineModel({ name, summary, inputs, outputs, evaluate }).";
    throw new Refusal(`${origin} has no model as its default export`, mend);
  }
  if (model.evaluate.constructor.name === "AsyncFunction") {
    const mend = "Make it a plain function, or run the model as a program.";
    throw new Refusal(`${origin}: evaluate is async, and must return its outputs at once`, mend);
  }
  return checkDeclaration(model, origin);
}
