import type { InputDeclaration } from "../../models/define-model.js";
import { selectQuantile } from "../../numeric/statistics/quantile.js";
import { toSi } from "../../numeric/unit-scale.js";
import { splitCase } from "../../problem/load-cases.js";
import { compileScalar, compileWordOrScalar } from "../expressions/compile.js";
import {
  numberTerm,
  PURE,
  requireLike,
  requireType,
  type Traits,
  traitsOf,
  unitTraits,
} from "../expressions/term.js";
import { at, type Path } from "../mistakes.js";
import { indexOfOption } from "../model-inputs.js";
import type { ModelUse } from "../model-sources.js";
import { checkPlausible } from "../plausibility.js";
import type { Scalar } from "../schema.js";
import { type Meaning, meaningOf, type Scope } from "../scope.js";
import type { MaterialLibrary } from "../sections/materials.js";
import { useNamedBy } from "../sections/model-uses.js";
import { parseUnit } from "../units/unit.js";
import {
  apparentType,
  type ColumnValues,
  columnUnit,
  readCells,
  readConditions,
  readNumbers,
  refuseFaults,
  traitsOfInput,
} from "./column-values.js";
import { modelInputsByName, type StudyTables } from "./study-tables.js";
import { earlierVerdicts, type TableColumn, type UserTable } from "./user-table.js";

type Source = [table: UserTable, column: TableColumn];

/** Makes the steps' input columns names of the study, and reads their cells once it is known what each must be. */
export class TableInputs {
  readonly values = new Map<TableColumn, ColumnValues>();
  /** The names that have no value outside the tables. */
  readonly onlyInTables = new Set<string>();
  private readonly columnNames = new Set<string>();
  private readonly inEveryStep = new Map<string, Source[]>();
  private readonly modelInputs: Map<string, InputDeclaration>;

  constructor(
    private readonly uses: ModelUse[],
    private readonly scope: Scope,
    private readonly materials: MaterialLibrary,
  ) {
    this.modelInputs = modelInputsByName(uses);
  }

  /** Call it after the study's own names are declared, and before the models' are. */
  declare({ entries, steps }: StudyTables): void {
    for (const { name } of steps.flatMap(({ inputs }) => inputs)) this.columnNames.add(name as string);
    for (const name of this.columnNames) {
      const files = steps.filter(({ inputs }) => inputs.some((column) => column.name === name));
      const sources = files.flatMap(({ table, inputs }) =>
        inputs.filter((column) => column.name === name).map((column): Source => [table, column]),
      );
      const path = [...files[0].entry.path, "file"];
      const use = useNamedBy(name, this.uses);
      if (files.length === entries.length) this.inEveryStep.set(name, sources);
      if (use && !this.scope.has(name)) this.declareQualified(name, sources, path, use);
      else this.declareName(name, sources, path);
    }
  }

  /** The words in the columns of a built name, if every step reads it from a table. */
  wordsTakenBy(name: string): string[] | undefined {
    const indexes = new Set<number>();
    for (const [, column] of this.inEveryStep.get(name) ?? []) {
      for (const index of this.values.get(column)?.values ?? []) indexes.add(index);
    }
    const words = this.scope.words.filter((_, index) => indexes.has(index));
    return words.length > 0 ? words : undefined;
  }

  /** `mesh.torque` takes the place of that model's entry under `with`, or else of the study's `torque`. */
  private declareQualified(name: string, sources: Source[], path: Path, use: ModelUse): void {
    const input = name.slice(use.prefix.length);
    const replaced =
      use.given.get(input) ?? (this.scope.has(input) || this.columnNames.has(input) ? input : undefined);
    const replacedPath = use.given.has(input) ? [...use.path, "with", input] : path;
    use.given.set(input, name);
    const build =
      replaced === undefined || this.inEveryStep.has(name) || !this.modelInputs.has(name)
        ? this.builderFromColumns(name, sources, replaced === undefined)
        : (): Meaning => at(replacedPath, () => this.buildOver(name, sources, replaced, use));
    this.scope.declare(name, { section: "default", path, build });
  }

  /** A column such as `force@hot` is for one load case. */
  private declareName(header: string, sources: Source[], path: Path): void {
    const { scope } = this;
    const [name, loadCase] = splitCase(header);
    const declared = scope.declarations.get(name);
    if (!declared) {
      scope.declare(name, { section: "parameters", path, build: this.builderFromColumns(name, sources) });
      return;
    }
    const build = (): Meaning => {
      const meaning = declared.build() as Meaning;
      if (loadCase !== undefined && loadCase !== scope.cases.current) return meaning;
      return { ...meaning, traits: this.read(name, sources, meaning.traits) };
    };
    scope.declarations.set(name, { ...declared, build });
  }

  private builderFromColumns(name: string, sources: Source[], takesDefault = true): () => Meaning {
    const fallback = takesDefault ? this.modelInputs.get(name)?.default : undefined;
    if (fallback === undefined) this.onlyInTables.add(name);
    return () => this.build(name, sources, fallback);
  }

  /** In the steps without its column, one model's input has the value that the column replaces. */
  private buildOver(name: string, sources: Source[], replaced: Scalar, use: ModelUse): Meaning {
    const input = this.modelInputs.get(name) as InputDeclaration;
    const term = (input.kind === "quantity" ? compileScalar : compileWordOrScalar)(replaced, this.scope);
    if (input.kind === "quantity") {
      requireLike(term, unitTraits(parseUnit(input.unit)), use.declaration.name);
      if (use.source.kind === "built-in") checkPlausible(name.slice(use.prefix.length), term, this.scope);
    } else requireType(term, "word", "it");
    const traits = this.read(name, sources, traitsOf(term));
    if (input.kind === "quantity") this.checkColumn(name, sources[0][1], traits);
    return { definition: meaningOf(term).definition, traits };
  }

  /** Outside the tables' steps the name has the model's default, or else stands at its first value. */
  private build(name: string, sources: Source[], fallback?: string | number): Meaning {
    const [[table, column]] = sources;
    const input = this.modelInputs.get(name);
    const type = apparentType(column, input);
    const ofModel = traitsOfInput(input);
    const wanted: Traits =
      type === "number"
        ? unitTraits(columnUnit(table, column, ofModel))
        : { ...PURE, type, words: typeof fallback === "string" ? [fallback] : undefined };
    const traits = this.read(name, sources, wanted);
    const { values, faults } = this.values.get(column) as ColumnValues;
    if (ofModel) this.checkColumn(name, column, traits);
    let value = values.find((each) => !Number.isNaN(each));
    if (typeof fallback === "string") value = this.scope.wordIndex(fallback);
    else if (fallback !== undefined && ofModel?.unit) value = toSi(fallback, ofModel.unit);
    if (value === undefined) refuseFaults(table, column, faults);
    return { definition: { kind: "constant", value: value as number }, traits };
  }

  /** A slip of the unit is in every row, so the median shows it, and one stray cell does not. */
  private checkColumn(name: string, column: TableColumn, traits: Traits): void {
    if (this.uses.some((use) => use.source.kind !== "built-in")) return;
    const { values } = this.values.get(column) as ColumnValues;
    // A typed array's own filter would box every value on the way.
    const finite = new Float64Array(values.length);
    let count = 0;
    for (const value of values) if (Number.isFinite(value)) finite[count++] = value;
    const median = selectQuantile(finite.subarray(0, count), 0.5);
    checkPlausible(name, numberTerm(median, traits), this.scope);
  }

  /** Reads the columns of a name, and gives its traits with every word that they add. */
  private read(name: string, sources: Source[], traits: Traits): Traits {
    const words = new Set(traits.words);
    for (const [table, column] of sources) {
      let read: ColumnValues;
      if (traits.type === "word") read = this.readWords(name, column, words);
      else if (traits.type === "condition") read = readConditions(column);
      else read = readNumbers(table, column, columnUnit(table, column, traits));
      const verdicts = earlierVerdicts(table);
      const refused = read.faults.filter(
        ({ kind, row }) => kind === "ambiguous" || (kind === "empty" && !verdicts?.at(row)),
      );
      refuseFaults(table, column, refused);
      this.values.set(column, read);
    }
    return traits.type === "word" ? { ...traits, words: [...words] } : traits;
  }

  private readWords(name: string, column: TableColumn, words: Set<string>): ColumnValues {
    const indexes = new Map<string | number, number>();
    return readCells(column, (cell) => {
      if (!indexes.has(cell)) {
        const word = this.checkedWord(String(cell), this.modelInputs.get(name));
        words.add(word);
        indexes.set(cell, this.scope.wordIndex(word));
      }
      return indexes.get(cell) as number;
    });
  }

  /** A word that a model would refuse spoils only its row. */
  private checkedWord(typed: string, input?: InputDeclaration): string {
    if (input?.kind === "material") this.materials.find(typed);
    return input?.kind === "choice" ? input.options[indexOfOption(typed, input)] : typed;
  }
}
