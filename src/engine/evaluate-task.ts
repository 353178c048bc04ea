import type { Slot } from "../problem/problem.js";
import { correlateScores } from "./draws.js";
import type { InnerSampling } from "./inner-samples.js";
import { type Columns, columnOf, columnsFrom, joinRows, type Rows, sliceRows } from "./rows.js";
import { defineTask } from "./task.js";
import type { Workbench } from "./workbench.js";

/** Rows that a driver proposes. */
export interface Proposal {
  count: number;
  /** SI values of any quantities. A variable left out is at its nominal value, an uncertain input at its median. */
  values?: Columns;
  /** Places in their distributions, from 0 to 1, of variables and uncertain inputs. */
  probabilities?: Columns;
  /**
   * In place of `probabilities`: independent standard normal scores. They go through the study's correlations, and are
   * exact far into both tails, where a probability would round to 1.
   */
  scores?: Columns;
  /** By default, all that a row of results keeps. */
  wanted?: Slot[];
  /** The only columns to send back. Unlike `wanted`, it leaves unchanged what is computed, and so which rows are valid. */
  returned?: Slot[];
  /** Other samples for the statistics than the study's common ones. */
  inner?: InnerSampling;
}

/** Asks for the `wanted` quantities of the parts at these scores of the `drawn` inputs. */
export function partsAt(drawn: Slot[], points: Float64Array[], wanted: Slot[]): Proposal {
  return { count: points.length, scores: columnsFrom(drawn, points), wanted, returned: wanted };
}

/** A view of a short column costs more than evaluating it, so the whole is used where it can be. */
function blockOf(column: Float64Array, first: number, count: number): Float64Array {
  return count === column.length ? column : column.subarray(first, first + count);
}

function onlyColumns(rows: Rows, slots: Slot[]): Rows {
  const values = new Map(slots.map((slot) => [slot, columnOf(rows, slot)]));
  return { ...rows, values, probabilities: new Map() };
}

async function evaluateProposal(bench: Workbench, proposal: Proposal): Promise<Rows> {
  const { values = new Map(), scores, wanted, returned, inner } = proposal;
  const probabilities = scores
    ? correlateScores(bench.problem, scores, proposal.count)
    : (proposal.probabilities ?? new Map());
  const parts: Rows[] = [];
  await bench.sweep(
    { firstRow: 0, count: proposal.count },
    {
      given: [...values.keys()],
      drawn: [...probabilities.keys()],
      drawsScores: scores !== undefined,
      wanted,
      inner,
      fill(evaluator, first, count) {
        for (const [slot, column] of values) evaluator.column(slot).set(blockOf(column, first, count));
        for (const [slot, column] of probabilities)
          evaluator.probabilities(slot).set(blockOf(column, first, count));
      },
      visit: (rows) => parts.push(sliceRows(returned ? onlyColumns(rows, returned) : rows, 0, rows.count)),
    },
  );
  return joinRows(parts);
}

export const evaluateTask = defineTask("evaluate", evaluateProposal);
