import { propertyInputName } from "../../models/materials.js";
import { plainName } from "../../problem/load-cases.js";
import type { Slot } from "../../problem/problem.js";
import { commonTraits, requireType, type Term, type Traits } from "../expressions/term.js";
import { closest, offer, quoted, Refusal } from "../mistakes.js";
import type { ImpliedNames } from "../scope.js";
import { type Declaration, meaningOf, type Scope } from "../scope.js";
import type { MaterialLibrary } from "./materials.js";

/** A value for each word that a term can be. */
export function lookUp(word: Term, traits: Traits, entryFor: (word: string) => number, scope: Scope): Term {
  requireType(word, "word", "it");
  const table = (word.words ?? []).map((each): [number, number] => [scope.wordIndex(each), entryFor(each)]);
  const constant = table.find(([index]) => index === word.constant)?.[1];
  return { ...traits, formula: { op: "lookup", table, word: word.formula }, constant };
}

function split(name: string): [holder: string, property: string] {
  const dot = name.lastIndexOf(".");
  return [name.slice(0, Math.max(dot, 0)), name.slice(dot + 1)];
}

/** Names such as `bush.pvLimit`: a property of the material that a name holds, or of a material itself. */
export class MaterialProperties implements ImpliedNames {
  private readonly built = new Set<string>();

  constructor(
    private readonly scope: Scope,
    private readonly materials: MaterialLibrary,
    /** The words that a name takes, where it has others that only stand in for a table's. */
    private readonly wordsTakenBy: (name: string) => string[] | undefined,
  ) {}

  declarationOf(name: string): Declaration | undefined {
    const [holder, property] = split(name);
    if (!this.materials.propertyNames.has(property) || this.materials.has(name) || !this.isHolder(holder)) {
      return undefined;
    }
    const path = this.scope.declarations.get(holder)?.path ?? ["materials"];
    return { section: "default", path, build: () => meaningOf(this.build(holder, property, path)) };
  }

  mendFor(name: string): string | undefined {
    const [holder, property] = split(name);
    if (!this.isHolder(holder)) return this.scope.absentNames.get(holder);
    const nearest = closest(property, this.materials.propertyNames);
    if (nearest) return `Did you mean "${holder}.${nearest}"?`;
    const known = offer(property, this.materials.propertyNames);
    return `No material has the property ${quoted(property)}. Give it to each under "materials". ${known}`;
  }

  /** A property that the study optimizes or lists is one of its results, as a derived name is. */
  markAsResults(slots: Slot[]): void {
    for (const quantity of slots.map((slot) => this.scope.quantities[slot])) {
      if (this.built.has(plainName(quantity))) quantity.section = "derived";
    }
  }

  /** A slip for a known property would silently leave the value that the material starts from. Call it last. */
  checkUnused(): void {
    const { materials } = this;
    const used = new Set([...this.built].map((name) => split(name)[1]));
    const { log } = this.scope;
    for (const [material, property] of materials.ownProperties()) {
      if (used.has(property)) continue;
      const meant = closest(property, [...materials.standardKeys, ...used]);
      if (meant) {
        const cause = `${quoted(property)} of the material ${quoted(material)} is not used, and is close to "${meant}"`;
        log.add(["materials", material, property], cause, `Did you mean "${meant}"? If not, rename it.`);
      } else if (log.isClean) {
        log.warn(`The material property ${property} has no effect: no model or expression uses it.`);
      }
    }
  }

  private isHolder(name: string): boolean {
    return name !== "" && (this.scope.has(name) || this.materials.has(name));
  }

  private build(holder: string, property: string, path: Declaration["path"]): Term {
    const { scope, materials } = this;
    const name = `${holder}.${property}`;
    this.built.add(name);
    const word = scope.has(holder) ? scope.resolve(holder) : scope.wordTerm(holder);
    if (word.type !== "word") {
      const mend = `Only a name that holds a material has properties, as in "${holder}: pom".`;
      throw new Refusal(`${name} needs a material, and ${quoted(holder)} is a ${word.type}`, mend, path);
    }
    const values = new Map<number, Term>();
    for (const material of this.wordsTakenBy(holder) ?? word.words ?? []) {
      const value = materials.propertyOf(material, property);
      if (!value) {
        const cause = `the material ${quoted(material)} has no ${property}, which ${name} needs`;
        throw new Refusal(cause, materials.howToAdd(material, property), path);
      }
      values.set(scope.wordIndex(material), value);
    }
    // `bushPvLimit` changes what a model computes with, and leaves `bush.pvLimit` as it is.
    const input = propertyInputName(holder, property);
    if (scope.isStudyName(input) && !scope.isBuilding(input)) {
      scope.log.warn(
        `${name} is the material's own value, whatever ${input} is. For the study's value, write ${input}.`,
      );
    }
    const traits = commonTraits([...values.values()], `the ${property} of each material`);
    const valueIn = (material: string): number =>
      values.get(scope.wordIndex(material))?.constant ?? Number.NaN;
    return lookUp(word, traits, valueIn, scope);
  }
}
