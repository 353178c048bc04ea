import type { AnyModel, InputDeclaration, QuantityDeclaration } from "../../models/define-model.js";
import { type Filling, fillingOf, propertiesBehind } from "../../models/materials.js";
import { toSi } from "../../numeric/unit-scale.js";
import { plainName } from "../../problem/load-cases.js";
import type { CallInput, ModelCall, Slot } from "../../problem/problem.js";
import { upstreamOf } from "../../problem/queries.js";
import { shiftInputOf } from "../../problem/table-model/source.js";
import { CaseMemo } from "../cases/case-context.js";
import { acrossCases } from "../cases/case-functions.js";
import { compileScalar, compileWordOrScalar } from "../expressions/compile.js";
import {
  openTraits,
  PURE,
  requireLike,
  requireType,
  type Term,
  unitTraits,
  valueTerm,
} from "../expressions/term.js";
import { at, closest, type Path, quoted, Refusal } from "../mistakes.js";
import { exampleOf, indexOfOption, rangeOf } from "../model-inputs.js";
import type { ModelUse } from "../model-sources.js";
import { checkNominal, checkPlausible } from "../plausibility.js";
import type { Meaning } from "../scope.js";
import { hiddenName, meaningOf, type Scope } from "../scope.js";
import { parseUnit } from "../units/unit.js";
import { lookUp } from "./material-properties.js";
import type { MaterialLibrary } from "./materials.js";

/** Ties one model's inputs to the study's names, and gives the study its outputs. */
export class ModelBinding {
  /** The numeric inputs and the outputs of its call, which is made once for each load case that changes its inputs. */
  private readonly callTerms: CaseMemo<Map<string, Term>>;
  private readonly boundInputs: CaseMemo<CallInput[]>;
  /** The inputs that are NaN for at least one of the study's materials, and what to say if an output needs them. */
  private readonly lacks: { input: string; path: Path; cause: string; mend: string }[] = [];
  /** The inputs for which at least one of them has a value. */
  private readonly stated = new Set<string>();

  constructor(
    readonly use: ModelUse,
    private readonly scope: Scope,
    private readonly materials: MaterialLibrary,
    private readonly calls: ModelCall[],
  ) {
    this.callTerms = new CaseMemo(scope.cases);
    this.boundInputs = new CaseMemo(scope.cases);
  }

  /** Declares the outputs and the defaults. Call it once the study's own names are declared. */
  declareNames(): void {
    const { prefix, path, declaration } = this.use;
    this.scope.addKnownWords(this.materials.spellings(declaration.inputs));
    this.explainAbsentNames();
    for (const [name, input] of this.inputs()) {
      if (input.kind === "choice") this.scope.addKnownWords(input.options);
      if (!this.hasDefault(name) || this.isGiven(name)) continue;
      const build = (): Meaning => meaningOf(this.defaultOf(name, input));
      this.scope.declare(prefix + name, { section: "default", path, build });
    }
    for (const name of this.outputNames()) {
      this.scope.declare(this.nameOf(name), { section: "model", path, build: () => this.termInCall(name) });
    }
  }

  /** What the study calls an output. Its own names come first. */
  private nameOf(output: string): string {
    const name = this.use.prefix + output;
    return this.scope.isStudyName(name) ? hiddenName(name) : name;
  }

  /** A goal that is meant for the model's output would otherwise be judged, in silence, on a typed value. */
  warnOfHiddenOutputs(inGoals: Slot[]): void {
    const { scope, use } = this;
    for (const name of inGoals.map((slot) => plainName(scope.quantities[slot]))) {
      const isHiding = this.outputNames().includes(name) && this.nameOf(name) === hiddenName(name);
      if (!isHiding || scope.declarations.get(name)?.section === "derived") continue;
      scope.log.warn(
        `${name} is the study's own input, and hides the output of ${use.declaration.name}. For that one, write ${hiddenName(name)}.`,
      );
    }
  }

  /** Refuses a lacking property if the study reads or reports an output that it bears on. Call it last. */
  checkProperties(reported: Slot[]): void {
    const { scope } = this;
    const reportedNames = reported.map((slot) => plainName(scope.quantities[slot]));
    const isWanted = (name: string): boolean => scope.used.has(name) || reportedNames.includes(name);
    const wanted = this.outputNames().filter((output) => isWanted(this.nameOf(output)));
    const needed = wanted.flatMap((output) => this.lackingBehind(output));
    for (const { input, path, cause, mend } of this.lacks) {
      if (needed.includes(input)) scope.log.add(path, cause, mend);
    }
  }

  /** The model's inputs and outputs that have a value in this study, where the study's names in `valueless` have none. */
  namesWithValue(valueless: ReadonlySet<string>): string[] {
    const { calls } = this;
    const { quantities } = this.scope;
    const { inputs, outputs } = this.use.declaration;
    const isValueless = ({ slot }: CallInput): boolean =>
      slot !== undefined &&
      upstreamOf({ quantities, calls }, [slot]).some((each) => valueless.has(plainName(quantities[each])));
    const bound = calls.filter(({ label }) => label === this.use.label).flatMap((call) => call.inputs);
    const open = bound.filter(isValueless).map(({ name }) => name);
    const isOpen = (output: string): boolean =>
      open.some((input) => input === outputs[output].needs || !("optional" in inputs[input]));
    return [
      ...Object.keys(inputs).filter(
        (name) => (this.isGiven(name) || this.hasDefault(name)) && !open.includes(name),
      ),
      ...this.outputNames().filter((name) => !isOpen(name)),
    ];
  }

  /** One of those as the model takes or gives it, in the current load case. */
  termOf(name: string): Term {
    const { cases, quantities } = this.scope;
    const input = this.use.declaration.inputs[name];
    if (input?.kind === "choice" || input?.kind === "material") return this.supplied(name);
    const term = cases.within(cases.current, () => this.termInCall(name)).value;
    // An input may be the same in all cases, though the call is not.
    cases.differs ||= quantities[this.scope.slotOf(term)].case !== undefined;
    return term;
  }

  /** The inputs that a material lacks, and without which one of those has no value. */
  lackingBehind(name: string): string[] {
    const behind = propertiesBehind(name, this.use.declaration.inputs, (input) => this.isGiven(input));
    return [name, ...behind].filter((name) => this.lacks.some(({ input }) => input === name));
  }

  /** Whether none of the study's materials has a value for it. */
  isUnstated(name: string): boolean {
    return this.lackingBehind(name).includes(name) && !this.stated.has(name);
  }

  private inputs(): [string, InputDeclaration][] {
    return Object.entries(this.use.declaration.inputs);
  }

  private explainAbsentNames(): void {
    const { prefix, declaration, given } = this.use;
    for (const [name, { needs }] of Object.entries(declaration.outputs)) {
      if (needs)
        this.scope.absentNames.set(
          prefix + name,
          `${declaration.name} computes it only where "${needs}" is given.`,
        );
    }
    for (const name of given.keys()) {
      this.scope.absentNames.set(
        prefix + name,
        'To use an input elsewhere, give its value a name, and put that under "with".',
      );
    }
  }

  private outputNames(): string[] {
    const outputs = Object.entries(this.use.declaration.outputs);
    const isComputed = (needs?: string): boolean => needs === undefined || this.isGiven(needs);
    return outputs.filter(([, output]) => isComputed(output.needs)).map(([name]) => name);
  }

  private isGiven(name: string): boolean {
    return this.use.given.has(name) || this.scope.isStudyName(name);
  }

  private materialBehind(name: string): Filling | undefined {
    const { inputs } = this.use.declaration;
    const filling = fillingOf(name, inputs);
    const isNamed = filling && (inputs[filling.part].default !== undefined || this.isGiven(filling.part));
    return isNamed ? filling : undefined;
  }

  private hasDefault(name: string): boolean {
    return this.use.declaration.inputs[name].default !== undefined || this.materialBehind(name) !== undefined;
  }

  private defaultOf(name: string, input: InputDeclaration): Term {
    if (input.kind !== "quantity") return this.scope.wordTerm(input.default as string);
    const unit = parseUnit(input.unit);
    const behind = this.materialBehind(name);
    if (!behind) return valueTerm({ number: input.default as number, unit });
    const { part, property, effect } = behind;
    const path = this.pathOf(part);
    const valueIn = (word: string): number => {
      const value = this.materials.find(word)[property];
      if (value !== undefined) this.stated.add(name);
      if (value !== undefined) return value;
      if (input.default !== undefined) return toSi(input.default, unit);
      const cause = `the material ${quoted(word)} has no ${property}`;
      const mend = this.materials.isOwn(word)
        ? `Add it there, start it "from" a material that has it, or give ${name}.`
        : `Give it, as in "${exampleOf(name, input)}", or take another from "tribopt materials".`;
      if (!input.optional || (effect?.offDefault && this.leavesDefault(effect.offDefault))) {
        throw new Refusal(cause, mend);
      }
      this.lacks.push({ input: name, path, cause, mend });
      return Number.NaN;
    };
    return at(path, () => lookUp(this.supplied(part), unitTraits(unit), valueIn, this.scope));
  }

  /** Whether an input can have another value than its default, by more than the rounding of a unit. */
  private leavesDefault(name: string): boolean {
    const usual = this.defaultOf(name, this.use.declaration.inputs[name]).constant as number;
    const { constant } = this.supplied(name);
    return constant === undefined || Math.abs(constant - usual) > 1e-12 * Math.abs(usual);
  }

  private pathOf(name: string): Path {
    if (this.use.given.has(name)) return [...this.use.path, "with", name];
    return this.scope.declarations.get(name)?.path ?? this.use.path;
  }

  /** From `with`, else from the study's name, else from the default. */
  private supplied(name: string): Term {
    const typed = this.use.given.get(name);
    if (typed === undefined) return this.scope.resolve(this.isGiven(name) ? name : this.use.prefix + name);
    const compile =
      this.use.declaration.inputs[name].kind === "quantity" ? compileScalar : compileWordOrScalar;
    return compile(typed, this.scope);
  }

  private refuseMissing(name: string, input: InputDeclaration): never {
    const { declaration, path } = this.use;
    const isStray = (other: string): boolean =>
      this.scope.isStudyName(other) && !Object.hasOwn(declaration.inputs, other);
    const slip = closest(name, [...this.scope.declarations.keys()].filter(isStray));
    const meaning = input.description.replace(/^\p{Lu}(?=\p{Ll}+\b(?!'))/u, (initial) =>
      initial.toLowerCase(),
    );
    const cause = `${declaration.name} needs ${quoted(name)}${meaning && ` (${meaning})`}`;
    if (!slip) throw new Refusal(cause, `Give it, as in "${exampleOf(name, input)}".`, path);
    // One slip is one mistake, and not also a name that nothing uses.
    this.scope.used.add(slip);
    const mend = `Did you mean "${name}" where it says "${slip}"? If not, add "${exampleOf(name, input)}".`;
    throw new Refusal(cause, mend, this.pathOf(slip));
  }

  private bind(name: string, input: InputDeclaration): CallInput[] {
    if (!this.isGiven(name) && !this.hasDefault(name)) {
      if (input.kind === "material") return [];
      return input.kind === "quantity" && input.optional ? [{ name }] : this.refuseMissing(name, input);
    }
    const { scope, use } = this;
    const term = this.supplied(name);
    if (input.kind === "quantity") {
      requireLike(term, unitTraits(parseUnit(input.unit)), use.declaration.name);
      if (use.source.kind === "built-in" && this.isGiven(name)) checkPlausible(name, term, scope);
      if (input.deviation && input.deviation in use.declaration.inputs)
        checkNominal(name, input.deviation, scope.slotOf(term), scope, this.calls);
      const optional = input.optional && !this.isGiven(name);
      return [{ name, slot: scope.slotOf(term), range: rangeOf(name, input), optional }];
    }
    if (input.kind === "choice") {
      const index = lookUp(term, PURE, (word) => indexOfOption(word, input), scope);
      return [{ name, slot: scope.slotOf(index), options: input.options }];
    }
    for (const word of requireType(term, "word", "it").words ?? []) this.materials.find(word);
    return [];
  }

  private termInCall(name: string): Term {
    return this.callTerms.once(this.use.label, () => this.buildCall()).get(name) as Term;
  }

  /** A table's hidden inputs, through which a run can try how far the error of its fit reaches. */
  private shiftInputs(): CallInput[] {
    if (this.use.source.kind !== "table") return [];
    return this.outputNames().map((name) => ({
      name: shiftInputOf(name),
      slot: this.scope.slotOf(this.scope.addInternal({ kind: "constant", value: 0 }, PURE)),
    }));
  }

  /** Undefined after a mistake. */
  private bindAll(names: string[]): CallInput[] | undefined {
    const { log } = this.scope;
    const bindOne = (name: string): CallInput[] | undefined =>
      log.attemptAt(this.pathOf(name), () => this.bind(name, this.use.declaration.inputs[name]));
    const bound = names.map((name) =>
      log.attempt([], () => this.boundInputs.once(name, () => bindOne(name))),
    );
    return bound.every((inputs) => inputs !== undefined) ? bound.flat() : undefined;
  }

  /** Adds a call to the study, and gives its outputs. `place` makes the quantity of each. */
  private addCall(
    { source, inputs }: Pick<ModelCall, "source" | "inputs">,
    outputs: [string, QuantityDeclaration][],
    place: (name: string, meaning: Meaning) => Term,
  ): Map<string, Term> {
    const terms = new Map<string, Term>();
    for (const [name, { unit }] of outputs) {
      const definition = { kind: "output", call: this.calls.length, output: name } as const;
      terms.set(name, place(name, { definition, traits: openTraits(parseUnit(unit)) }));
    }
    const slots = [...terms].map(([name, term]) => ({ name, slot: this.scope.slotOf(term) }));
    this.calls.push({ label: this.use.label, source, inputs, outputs: slots });
    return terms;
  }

  /** One part wears through all load cases: by their mean load, or by the greatest where they have no shares. */
  private dutyCycleInputs(meanLoads: AnyModel): CallInput[] {
    const { scope } = this;
    const names = Object.keys(meanLoads.inputs);
    if (scope.cases.inEach(() => this.bindAll(names)).length === 1) return [];
    const source = { kind: "built-in", name: meanLoads.name } as const;
    const outputs = Object.entries(meanLoads.outputs);
    const callInCase = (): Map<string, Term> | undefined => {
      const inputs = this.bindAll(names);
      return (
        inputs &&
        this.addCall({ source, inputs }, outputs, (_, meaning) => scope.add("", "internal", meaning))
      );
    };
    const pooled = this.callTerms.once(meanLoads.name, () => {
      const inCases = scope.cases.inEach(callInCase).map(([, terms]) => terms);
      if (!inCases.every((terms) => terms !== undefined)) return undefined;
      const pool = scope.cases.hasShares ? "caseMean" : "caseMax";
      return new Map(
        outputs.map(([name]) => [
          name,
          acrossCases(
            pool,
            inCases.map((terms) => terms.get(name) as Term),
            scope,
          ),
        ]),
      );
    });
    return [...pooled].map(([name, term]) => ({ name, slot: scope.slotOf(term) }));
  }

  private buildCall(): Map<string, Term> | undefined {
    const { source, declaration } = this.use;
    const own = this.bindAll(Object.keys(declaration.inputs));
    if (!own) return undefined;
    const ofDuty = declaration.meanLoads ? this.dutyCycleInputs(declaration.meanLoads) : [];
    const terms = this.addCall(
      { source, inputs: [...own, ...ofDuty, ...this.shiftInputs()] },
      this.outputNames().map((name) => [name, declaration.outputs[name]]),
      (name, meaning) => this.scope.add(this.nameOf(name), "model", meaning),
    );
    for (const { name, slot } of own) {
      const input = declaration.inputs[name];
      if (slot !== undefined && input.kind === "quantity")
        terms.set(name, { ...openTraits(parseUnit(input.unit)), formula: { op: "slot", slot } });
    }
    return terms;
  }
}
