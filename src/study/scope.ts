import { parseToleranceClass } from "../iso286/iso286.js";
import { PURE_NUMBER } from "../numeric/unit-scale.js";
import { nameInCase, splitCase } from "../problem/load-cases.js";
import { Magnitudes } from "../problem/magnitudes.js";
import type { Definition, Quantity, Section, Slot } from "../problem/problem.js";
import { CaseContext, CaseMemo } from "./cases/case-context.js";
import { numberTerm, PURE, type Term, type Traits, traitsOf } from "./expressions/term.js";
import { KEYWORDS } from "./expressions/tokens.js";
import { closest, type MistakeLog, offer, type Path, quoted, Refusal } from "./mistakes.js";
import { DIMENSIONLESS } from "./units/dimension.js";
import { isUnitSymbol } from "./units/unit.js";

/** What a name stands for. */
export interface Meaning {
  definition: Definition;
  traits: Traits;
  constant?: number;
  /** Where the results show it, if not in the section that declares it. */
  section?: Section;
}

export interface Declaration {
  section: Section;
  path: Path;
  /** The name may be any text, as that of a stack's row is. */
  isLabel?: boolean;
  /** Called once, when the name is first needed. A model's output gives a term, since its call makes the slot. */
  build(): Meaning | Term;
  /** Of a name that load cases give: what it is outside them. A case may build on that, as in `force: 2 * force`. */
  usual?(): Meaning;
}

/** Names that nothing declares, and that come to be when they are first asked for. */
export interface ImpliedNames {
  declarationOf(name: string): Declaration | undefined;
  /** For an unknown name that looks like one of these. */
  mendFor(name: string): string | undefined;
}

export const NAME_PATTERN = /^[\p{L}_][\p{L}\p{N}_]*$/u;

/** A chain of names longer than this is built from its far end, so that the call stack stays short. */
const LONGEST_CHAIN = 100;

class ChainTooLong extends Error {}

/** The result tables have these columns beside those of the study's names. */
const RESULT_COLUMNS = ["feasible", "invalid"];

/** Letter case tells a hole from a shaft. In any other word it means nothing. */
function wordKey(word: string): string {
  return parseToleranceClass(word) ? word : word.toLowerCase();
}

/** What a model's output is called where a name of the study's own hides it. */
export function hiddenName(output: string): string {
  return `model.${output}`;
}

export function meaningOf(term: Term): Meaning {
  const { formula, constant } = term;
  const definition: Definition =
    formula.op === "number" ? { kind: "constant", value: formula.value } : { kind: "formula", formula };
  return { definition, traits: traitsOf(term), constant };
}

/** A study's one namespace. Names are built on demand, which puts each quantity after those that it depends on. */
export class Scope {
  readonly quantities: Quantity[] = [];
  /** By slot. */
  readonly traits: Traits[] = [];
  readonly words: string[] = [];
  readonly declarations = new Map<string, Declaration>();
  /** Names that an expression, a model or a goal has asked for. */
  readonly used = new Set<string>();
  /** The mend for a name that a model has, but not in this study. */
  readonly absentNames = new Map<string, string>();
  implied?: ImpliedNames;
  readonly magnitudes: Magnitudes = new Magnitudes(this.quantities, (definition) =>
    this.slotOf(this.addInternal(definition, PURE)),
  );
  /** Of each uncertain input whose distribution depends on the load case: the input that holds a part's place in it. */
  readonly places = new Map<string, Slot>();
  private readonly spellings = new Map<string, string>();
  private readonly wordIndexes = new Map<string, number>();
  private readonly built: CaseMemo<Term>;
  /** Each name with the load case that it is being built for. */
  private readonly building: string[] = [];
  private chainStart = 0;

  constructor(
    readonly log: MistakeLog,
    readonly isMaterial: (word: string) => boolean,
    readonly cases: CaseContext = new CaseContext(),
  ) {
    this.built = new CaseMemo(cases);
  }

  has(name: string): boolean {
    const [plain, loadCase = ""] = splitCase(name);
    // A slip in the case's name is reported when it is built.
    const isInCase = this.cases.all.some(
      (each) => each.name === loadCase || /^[\p{L}\p{N}_]+$/u.test(loadCase),
    );
    return this.declarationOf(isInCase ? plain : name) !== undefined;
  }

  /** This scope as a model sees it: what is compiled there adds to the same quantities, but has only these names. */
  view(names: string[], termOf: (name: string) => Term): Scope {
    const build = (name: string): Term => {
      if (names.includes(name)) return termOf(name);
      throw new Refusal(`${quoted(name)} is not an input or output of the model`, offer(name, names));
    };
    const has = (name: string): boolean => names.includes(name);
    return Object.assign(Object.create(this), { has, build, used: new Set() });
  }

  private declarationOf(name: string): Declaration | undefined {
    const declaration = this.declarations.get(name) ?? this.implied?.declarationOf(name);
    if (declaration) this.declarations.set(name, declaration);
    return declaration;
  }

  /** Whether the study itself declares it, and not a model. */
  isStudyName(name: string): boolean {
    const section = this.declarations.get(name)?.section;
    return section !== undefined && section !== "model" && section !== "default";
  }

  isBuilding(name: string): boolean {
    return this.building.includes(nameInCase(name, this.cases.current));
  }

  declare(name: string, declaration: Declaration): void {
    const earlier = this.declarations.get(name);
    const isOwn = declaration.section === "model" || declaration.section === "default";
    if (earlier) {
      const other =
        earlier.section === "model" ? "an output of the model" : `declared under ${earlier.section}`;
      this.log.add(
        declaration.path,
        `${quoted(name)} is already ${other}`,
        "Remove it here, or give it another name.",
      );
    } else if (!isOwn && !declaration.isLabel && (!NAME_PATTERN.test(name) || KEYWORDS.includes(name))) {
      const mend =
        'A name is letters, digits and "_", starts with a letter, and is none of "and", "or", "not".';
      this.log.add(declaration.path, `${quoted(name)} cannot be a name`, mend);
    } else {
      this.declarations.set(name, declaration);
      if (!RESULT_COLUMNS.includes(name)) return;
      const mend = isOwn
        ? 'Rename it in the model, or use the model under "models".'
        : "Give it another name.";
      this.log.add(
        declaration.path,
        `${quoted(name)} is the name of a column that the results already have`,
        mend,
      );
    }
  }

  resolve(name: string): Term {
    this.used.add(splitCase(name)[0]);
    return this.build(name);
  }

  /** Builds a name without counting that as a use. */
  build(typed: string): Term {
    const { cases } = this;
    if (cases.all.length === 0) return this.buildHere(typed);
    const [name, loadCase] = splitCase(typed);
    if (loadCase === undefined && cases.current !== undefined) return this.buildHere(name);
    const names = cases.all.map((each) => each.name);
    if (loadCase !== undefined && !names.includes(loadCase))
      throw new Refusal(`${quoted(loadCase)} is not a case of this study`, offer(loadCase, names));
    const { value, differs } = cases.within(loadCase ?? names[0], () => this.buildHere(name));
    if (loadCase !== undefined || !differs) return value;
    throw new Refusal(
      `${name} differs between the cases, and one value must serve them all here`,
      `Take one case's, as in ${name}@${names[0]}; or, in a formula, caseMax(${name}), caseMin(${name}) or caseMean(${name}).`,
    );
  }

  /** Builds a name ahead of its use, which may then be in any case. */
  prepare(name: string): void {
    const { cases } = this;
    cases.within(cases.current ?? cases.all.at(0)?.name, () => this.build(name));
  }

  private buildHere(name: string): Term {
    const done = this.built.get(name);
    if (done) return done;
    const declaration = this.declarationOf(name);
    if (!declaration)
      throw new Refusal(`${quoted(name)} is not a name in this study`, this.unknownNameMend(name));
    const key = nameInCase(name, this.cases.current);
    if (declaration.usual && this.building.at(-1) === key)
      return this.add(name, "internal", declaration.usual());
    if (this.building.includes(key)) {
      const names = [...this.building.slice(this.building.indexOf(key)), key].map(
        (each) => splitCase(each)[0],
      );
      const cycle = (names.length > 12 ? [...names.slice(0, 6), "…", ...names.slice(-5)] : names).join(" → ");
      const hider = names.find((each) => this.declarations.has(hiddenName(each)));
      const mend = hider
        ? `The study's own ${hider} hides the model's output. For that one, write ${hiddenName(hider)}.`
        : "Define one of them without the others.";
      throw new Refusal(`names depend on each other in a cycle: ${cycle}`, mend);
    }
    if (this.building.length - this.chainStart >= LONGEST_CHAIN) throw new ChainTooLong();
    return this.building.length === 0 ? this.buildChain(name, declaration) : this.buildNow(name, declaration);
  }

  private buildChain(name: string, declaration: Declaration): Term {
    const depth = this.building.length;
    for (;;) {
      this.chainStart = depth;
      try {
        return this.buildNow(name, declaration);
      } catch (error) {
        if (!(error instanceof ChainTooLong)) throw error;
        // The names on the way stay listed as being built, so that a long cycle is still seen.
        const [last, loadCase] = splitCase(this.building.pop() as string);
        const buildLast = (): Term => this.buildChain(last, this.declarations.get(last) as Declaration);
        this.log.attempt([], () => this.cases.within(loadCase, buildLast));
        this.building.length = depth;
      }
    }
  }

  private buildNow(name: string, declaration: Declaration): Term {
    return this.built.once(name, () => {
      this.building.push(nameInCase(name, this.cases.current));
      const made = this.log.attemptAt(declaration.path, () => declaration.build());
      this.building.pop();
      return (
        made && ("definition" in made ? this.add(name, made.section ?? declaration.section, made) : made)
      );
    });
  }

  private unknownNameMend(name: string): string {
    const names = [...this.declarations.keys()];
    const qualified = names.filter((known) => known.endsWith(`.${name}`));
    if (qualified.length > 0) return `Did you mean "${qualified.join('" or "')}"?`;
    if (this.absentNames.has(name)) return this.absentNames.get(name) as string;
    const implied = this.implied?.mendFor(name);
    if (implied) return implied;
    const nearest = closest(name, names);
    const usual = nearest
      ? `Did you mean "${nearest}"?`
      : "Declare it under parameters, variables, uncertain or derived.";
    if (parseToleranceClass(name) || this.isKnownWord(name) || this.wordIndexes.has(wordKey(name))) {
      return `As a word, it goes in quotes inside an expression ("${name}"), or under parameters. Otherwise: ${usual}`;
    }
    if (name === "e") return `${usual} Euler's number is exp(1).`;
    if (!isUnitSymbol(name)) return usual;
    return `${usual} As a unit, it follows a number, as in (1 ${name}), with no spaces round "/" or "*".`;
  }

  add(name: string, section: Section, { definition, traits, constant }: Meaning): Term {
    const slot = this.quantities.length;
    // The unit to show is chosen once the whole study is known.
    const quantity: Quantity = { name, section, type: traits.type, unit: PURE_NUMBER, definition };
    const { owner } = this.cases;
    this.quantities.push(
      owner === undefined ? quantity : { ...quantity, name: name && nameInCase(name, owner), case: owner },
    );
    this.traits.push(traits);
    return { ...traits, formula: { op: "slot", slot }, constant };
  }

  /** Internal quantities take the name of what they are a part of, for messages. */
  addInternal(definition: Definition, traits: Traits): Term {
    return this.add(splitCase(this.building.at(-1) ?? "")[0], "internal", { definition, traits });
  }

  /** The slot that holds a term, made if need be. */
  slotOf(term: Term): Slot {
    if (term.formula.op === "slot") return term.formula.slot;
    this.addInternal(meaningOf(term).definition, traitsOf(term));
    return this.quantities.length - 1;
  }

  /** For an operation that allows for rounding: its operands, and then their magnitude if anything cancels in them. */
  withMagnitude(operands: Term[]): Term[] {
    const formula = this.magnitudes.of(operands.map((operand) => operand.formula));
    if (!formula) return operands;
    const isKnown = operands.every((operand) => operand.constant !== undefined);
    const constant = isKnown ? this.magnitudes.valueOf(formula) : undefined;
    return [...operands, { ...PURE, formula, constant }];
  }

  /** Materials and options, which results then spell this way however they are typed. */
  addKnownWords(words: Iterable<string>): void {
    for (const word of words) this.spellings.set(wordKey(word), word);
  }

  isKnownWord(word: string): boolean {
    return this.spellings.has(wordKey(word)) || this.isMaterial(word);
  }

  wordIndex(word: string): number {
    const key = wordKey(word);
    const index = this.wordIndexes.get(key) ?? this.words.push(this.spellings.get(key) ?? word) - 1;
    this.wordIndexes.set(key, index);
    return index;
  }

  wordTerm(word: string): Term {
    const index = this.wordIndex(word);
    return numberTerm(index, { type: "word", dimension: DIMENSIONLESS, words: [this.words[index]] });
  }
}
