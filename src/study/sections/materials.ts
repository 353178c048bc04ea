import type { InputDeclarations } from "../../models/define-model.js";
import {
  MATERIAL_PROPERTIES,
  MATERIALS,
  type MaterialProperty,
  type MaterialValues,
} from "../../models/materials.js";
import { isInRange } from "../../problem/queries.js";
import { CaseMemo } from "../cases/case-context.js";
import { compileConstant, compileFixed } from "../expressions/compile.js";
import { numberTerm, requireLike, type Term, unitTraits } from "../expressions/term.js";
import { offer, quoted, Refusal } from "../mistakes.js";
import { rangeOf } from "../model-inputs.js";
import { checkPlausible } from "../plausibility.js";
import type { Scalar, StudySpec } from "../schema.js";
import { NAME_PATTERN, type Scope } from "../scope.js";
import { parseUnit } from "../units/unit.js";

interface Properties {
  standard: MaterialValues;
  own: Map<string, Term | undefined>;
}

/** The built-in materials and the study's own, by name in any letter case. The study's own come first. */
export class MaterialLibrary {
  /** The keys of a material that are no property of the user's own. */
  readonly standardKeys: string[] = [...Object.keys(MATERIAL_PROPERTIES), "from", "source"];
  /** Those of any material. */
  readonly propertyNames: Set<string>;
  private readonly names: Map<string, string>;
  /** A property may follow from what a load case gives, such as its temperature. */
  private readonly compiled: CaseMemo<Properties>;

  constructor(
    private readonly own: StudySpec["materials"],
    private readonly scope: Scope,
  ) {
    this.compiled = new CaseMemo(scope.cases);
    this.names = new Map(
      [...Object.keys(MATERIALS), ...own.keys()].map((name) => [name.toLowerCase(), name]),
    );
    const ownNames = this.ownProperties().map(([, property]) => property);
    this.propertyNames = new Set([...Object.keys(MATERIAL_PROPERTIES), ...ownNames]);
  }

  has(word: string): boolean {
    return this.names.has(word.trim().toLowerCase());
  }

  isOwn(word: string): boolean {
    return this.own.has(this.names.get(word.toLowerCase()) ?? word);
  }

  /** The spellings that results keep to. Beside a model that takes no material, "Steel" is a word of the study's own. */
  spellings(inputs: InputDeclarations): string[] {
    const takesMaterial = Object.values(inputs).some(({ kind }) => kind === "material");
    return [...this.names.values()].filter((name) => takesMaterial || this.own.has(name));
  }

  /** Checks the study's own materials, also those that nothing uses. */
  checkAll(): void {
    const { log, cases } = this.scope;
    for (const name of this.own.keys()) {
      const twin = this.names.get(name.toLowerCase()) as string;
      if (twin !== name) {
        const cause = `the materials ${quoted(name)} and ${quoted(twin)} differ only in letter case`;
        log.add(["materials", name], cause, "Rename one of the two.");
      }
      cases.inEach(() => log.attempt(["materials", name], () => this.compile(name)));
    }
  }

  /** The properties that models take, in SI. */
  find(word: string): MaterialValues {
    return this.compile(this.nameOf(word)).standard;
  }

  /** Any property, with its unit; undefined if the material lacks it. */
  propertyOf(word: string, property: string): Term | undefined {
    const { standard, own } = this.compile(this.nameOf(word));
    if (!isStandard(property)) return own.get(property);
    const value = standard[property];
    if (value === undefined) return undefined;
    return numberTerm(value, unitTraits(parseUnit(MATERIAL_PROPERTIES[property].unit)));
  }

  /** The mend for a material that lacks a property. */
  howToAdd(word: string, property: string): string {
    const name = this.nameOf(word);
    const unit = isStandard(property) ? MATERIAL_PROPERTIES[property].unit : "";
    const entry = `${property}: … ${unit}`.trim();
    if (!this.own.has(name)) return `Under "materials", write "${name}: { from: ${name}, ${entry} }".`;
    return `Add "${entry}" to ${quoted(name)} under "materials".`;
  }

  /** The properties of the user's own, each with the material that gives it. */
  ownProperties(): [material: string, property: string][] {
    return [...this.own].flatMap(([name, spec]) =>
      Object.keys(spec ?? {})
        .filter((key) => !this.standardKeys.includes(key))
        .map((key): [string, string] => [name, key]),
    );
  }

  private nameOf(word: string): string {
    const name = this.names.get(word.trim().toLowerCase());
    if (name !== undefined) return name;
    const mend = `${offer(word, this.names.values())} Your own go under "materials".`;
    throw new Refusal(`${quoted(word)} is not a known material`, mend);
  }

  private compile(name: string): Properties {
    return this.own.has(name) ? this.compiled.once(name, () => this.readOwn(name)) : builtIn(name);
  }

  /** What `from` names. A material that replaces a built-in one may start from that. */
  private origin(name: string, from: string): Properties {
    const origin = this.nameOf(from);
    if (origin === name && Object.hasOwn(MATERIALS, name.toLowerCase())) return builtIn(name.toLowerCase());
    const met = new Set([name]);
    for (let next: string | undefined = origin; next !== undefined; next = this.ownOrigin(next)) {
      if (met.has(next)) {
        throw new Refusal(`${quoted(next)} starts from itself`, 'Start from one in "tribopt materials".');
      }
      met.add(next);
    }
    return this.compile(origin);
  }

  /** The other material that one of the study's own starts from. */
  private ownOrigin(name: string): string | undefined {
    const from = this.own.get(name)?.from;
    const origin = from === undefined ? undefined : this.names.get(String(from).trim().toLowerCase());
    return origin === name ? undefined : origin;
  }

  private readOwn(name: string): Properties | undefined {
    const spec = this.own.get(name);
    const { from, source: _source, ...given } = spec ?? {};
    let isSound = spec !== undefined;
    const read = <Value>(key: string, work: () => Value): Value | undefined => {
      const value = this.scope.log.attemptAt(["materials", name, key], work);
      isSound &&= value !== undefined;
      return value;
    };
    const start = from === undefined ? undefined : read("from", () => this.origin(name, String(from)));
    const properties: Properties = { standard: { ...start?.standard }, own: new Map(start?.own) };
    for (const [key, typed] of Object.entries<Scalar | undefined>(given)) {
      if (typed === undefined) continue;
      if (isStandard(key)) properties.standard[key] = read(key, () => readProperty(key, typed, this.scope));
      else
        properties.own.set(
          key,
          read(key, () => readOwnProperty(key, typed, this.scope)),
        );
    }
    return isSound ? properties : undefined;
  }
}

function builtIn(name: string): Properties {
  return { standard: MATERIALS[name], own: new Map() };
}

function isStandard(property: string): property is MaterialProperty {
  return Object.hasOwn(MATERIAL_PROPERTIES, property);
}

/** A number with any unit, a word, or true or false. */
function readOwnProperty(property: string, typed: Scalar, scope: Scope): Term {
  if (!NAME_PATTERN.test(property)) {
    throw new Refusal(`${quoted(property)} cannot be a property`, 'A name is letters, digits and "_".');
  }
  return compileConstant(typed, scope, "Use numbers and parameters here.");
}

function readProperty(property: MaterialProperty, typed: Scalar, scope: Scope): number {
  const declaration = MATERIAL_PROPERTIES[property];
  const term = compileFixed(typed, scope);
  requireLike(term, unitTraits(parseUnit(declaration.unit)), "it");
  checkPlausible(property, term, scope);
  const range = rangeOf(property, declaration);
  if (!isInRange(term.constant, range)) throw new Refusal(range.reason, "Check the number and its sign.");
  return term.constant;
}
