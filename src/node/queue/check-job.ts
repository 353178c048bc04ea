import * as z from "zod";
import type { Job } from "../../engine/executor.js";
import { inputSlots } from "../../engine/model-call.js";
import { LARGEST_TASK } from "../../engine/task-size.js";
import { TASKS } from "../../methods/index.js";
import { BLOCK_ROWS } from "../../numeric/sampling/unit-sampler.js";
import { anyNumber, type Problem } from "../../problem/problem.js";
import { callsProgram } from "../../problem/queries.js";
import { revised, revisionSchema } from "../../problem/revision.js";

/** The fields that name quantities or bound the work, in whichever kind of task has them. */
function jobSchema(problem: Problem): z.ZodType {
  const slot = z.int().min(0).lt(problem.quantities.length);
  const columns = z.map(slot, z.instanceof(Float64Array)).optional();
  const task = z.object({
    kind: z.enum(TASKS.map(({ kind }) => kind)),
    request: z.object({
      count: z
        .int()
        .min(0)
        .max(2 * LARGEST_TASK),
      firstRow: z.int().min(0).optional(),
      wanted: z.array(slot).optional(),
      values: columns,
      probabilities: columns,
      scores: columns,
    }),
    held: z.array(z.tuple([slot, anyNumber])).optional(),
  });
  const call = z.object({
    kind: z.literal("call"),
    request: z
      .object({
        count: z.int().min(1).max(BLOCK_ROWS),
        call: z.int().min(0).lt(problem.calls.length),
        inputs: z.instanceof(Float64Array),
        wanted: z.array(slot),
      })
      .refine(({ count, call, inputs, wanted }) => {
        const model = problem.calls[call];
        const isOutput = (each: number): boolean => model.outputs.some((output) => output.slot === each);
        return model && inputs.length === count * inputSlots(model).length && wanted.every(isOutput);
      }),
  });
  // A program is only ever sent single calls, which keeps their number within the worker's slots.
  return callsProgram(problem) ? call : z.discriminatedUnion("kind", [task, call]);
}

function checked<Checked>(schema: z.ZodType<Checked>, data: unknown): Checked {
  const [issue] = schema.safeParse(data).error?.issues ?? [];
  if (issue) throw new Error(`a job on the queue is malformed at ${issue.path.join(".") || "its top"}`);
  return data as Checked;
}

/** Makes a function that passes the jobs of `problem`, and throws on anything else. */
export function jobChecker(problem: Problem): (data: unknown) => Job {
  const schema = jobSchema(problem);
  const revision = revisionSchema.refine(({ inputs, correlation }) =>
    [...inputs.map(({ slot }) => slot), ...(correlation?.slots ?? [])].every(
      (slot) => slot < problem.quantities.length,
    ),
  );
  const revising = z.object({ revisions: z.array(revision).optional() });
  return (data) => {
    const { revisions } = checked(revising, data);
    return checked(revisions ? jobSchema(revised(problem, revisions)) : schema, data) as Job;
  };
}
