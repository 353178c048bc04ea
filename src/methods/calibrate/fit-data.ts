import type { Engine } from "../../engine/engine.js";
import { type Columns, columnOf, mapColumns, type Rows } from "../../engine/rows.js";
import type { Slot } from "../../problem/problem.js";
import type { StepTable } from "../../study/tables/step-table.js";
import type { Constant } from "./constants.js";

/** One for each constant to fit. */
export type FitVector = number[];

/** A measured cell. */
export interface Observation {
  output: Slot;
  row: number;
  measured: number;
  /** −1 or 1 where it is censored: the truth lies below or above `measured`. Else 0. */
  side: number;
  /** The size in SI of the unit that the output is shown in. */
  unit: number;
}

/** Several points go to the engine together while they make no more rows than this. */
const BATCH_ROWS = 65_536;

/** The measurements, and what the study predicts for them at any values of the constants. */
export class FitData {
  readonly observations: Observation[] = [];

  constructor(
    readonly engine: Engine,
    readonly table: StepTable,
    readonly constants: Constant[],
  ) {
    for (let row = 0; row < table.lines.length; row++) {
      for (const [output, column] of table.measured) {
        const measured = column[row];
        const side = table.sides?.get(output)?.[row] ?? 0;
        const unit = engine.problem.quantities[output].unit.factor;
        if (!Number.isNaN(measured)) this.observations.push({ output, row, measured, side, unit });
      }
    }
  }

  get isCensored(): boolean {
    return this.observations.some(({ side }) => side !== 0);
  }

  /** The constants' values, `times` rows for each point. */
  constantColumns(points: FitVector[], times: number): Columns {
    const columns: Columns = new Map();
    for (const [index, { slot, valueAt }] of this.constants.entries()) {
      const column = new Float64Array(points.length * times);
      for (const [at, point] of points.entries())
        column.fill(valueAt(point[index]), at * times, (at + 1) * times);
      columns.set(slot, column);
    }
    return columns;
  }

  /** The whole table at each point, one after the other. */
  async rowsAt(points: FitVector[], wanted: Slot[]): Promise<Rows> {
    const rowCount = this.table.lines.length;
    const count = points.length * rowCount;
    const inputs = mapColumns(this.table.inputs, (column) => {
      const repeated = new Float64Array(count);
      for (let first = 0; first < count; first += rowCount) repeated.set(column, first);
      return repeated;
    });
    const values = new Map([...inputs, ...this.constantColumns(points, rowCount)]);
    return this.engine.evaluateAll({ count, values, wanted });
  }

  /** A value for each observation, from the table that starts at `firstRow`. NaN where it is invalid or infinite. */
  predictionsIn(rows: Rows, firstRow = 0): Float64Array {
    const predictions = new Float64Array(this.observations.length);
    for (let index = 0; index < predictions.length; index++) {
      const { output, row } = this.observations[index];
      const value = columnOf(rows, output)[firstRow + row];
      predictions[index] =
        Number.isFinite(value) && rows.notes.codes[firstRow + row] >= 0 ? value : Number.NaN;
    }
    return predictions;
  }

  /** Gives what `reduce` makes of each point's predictions. */
  async predict<T>(
    points: FitVector[],
    reduce: (predictions: Float64Array, point: FitVector) => T,
  ): Promise<T[]> {
    const rowCount = this.table.lines.length;
    const batchSize = Math.ceil(BATCH_ROWS / rowCount);
    const reduced: T[] = [];
    for (let first = 0; first < points.length; first += batchSize) {
      const batch = points.slice(first, first + batchSize);
      const rows = await this.rowsAt(batch, [...this.table.measured.keys()]);
      reduced.push(...batch.map((point, index) => reduce(this.predictionsIn(rows, index * rowCount), point)));
    }
    return reduced;
  }
}
