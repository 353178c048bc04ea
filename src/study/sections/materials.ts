import type { InputDeclarations } from "../../models/define-model.js";
import {
  MATERIAL_PROPERTIES,
  MATERIALS,
  type MaterialProperty,
  type MaterialValues,
  PAPER_MATERIALS,
} from "../../models/materials.js";
import { isInRange } from "../../problem/range.js";
import { compileFixed } from "../expressions/compile.js";
import { requireLike, unitTraits } from "../expressions/term.js";
import { AlreadyReported, at, offer, quoted, Refusal } from "../mistakes.js";
import { rangeOf } from "../model-inputs.js";
import { checkPlausible } from "../plausibility.js";
import type { Scalar, StudySpec } from "../schema.js";
import type { Scope } from "../scope.js";
import { parseUnit } from "../units/unit.js";

/** The built-in materials and the study's own, by name in any letter case. The study's own come first. */
export class MaterialLibrary {
  private readonly names: Map<string, string>;
  private readonly compiled = new Map<string, MaterialValues | undefined>();

  constructor(private readonly own: StudySpec["materials"]) {
    this.names = new Map(
      [...Object.keys(MATERIALS), ...own.keys()].map((name) => [name.toLowerCase(), name]),
    );
  }

  has(word: string): boolean {
    return this.names.has(word.trim().toLowerCase());
  }

  isOwn(word: string): boolean {
    return this.own.has(this.names.get(word.toLowerCase()) ?? word);
  }

  /**
   * The spellings that results keep to. A catalogue material's name, such as "Steel", may also be a word of the study's
   * own, so it stays as typed unless a model of the study starts from the catalogue.
   */
  spellings(inputs: InputDeclarations): string[] {
    const isCatalogued = (name: string): boolean => !this.own.has(name) && !(name in PAPER_MATERIALS);
    const usesCatalogue = Object.values(inputs).some(
      (input) => input.kind === "material" && input.default !== undefined && isCatalogued(input.default),
    );
    return [...this.names.values()].filter((name) => usesCatalogue || !isCatalogued(name));
  }

  /** Checks the study's own materials, also those that nothing uses. */
  checkAll(scope: Scope): void {
    for (const name of this.own.keys()) {
      const twin = this.names.get(name.toLowerCase()) as string;
      if (twin !== name) {
        const cause = `the materials ${quoted(name)} and ${quoted(twin)} differ only in letter case`;
        scope.log.add(["materials", name], cause, "Rename one of the two.");
      }
      this.compileOwn(name, scope);
    }
  }

  find(word: string, scope: Scope): MaterialValues {
    const name = this.names.get(word.toLowerCase());
    if (name === undefined) {
      const mend = `${offer(word, this.names.values())} Your own go under "materials".`;
      throw new Refusal(`${quoted(word)} is not a known material`, mend);
    }
    const values = this.own.has(name) ? this.compileOwn(name, scope) : MATERIALS[name];
    if (!values) throw new AlreadyReported();
    return values;
  }

  private compileOwn(name: string, scope: Scope): MaterialValues | undefined {
    if (this.compiled.has(name)) return this.compiled.get(name);
    const spec = this.own.get(name);
    const entries = Object.entries(spec ?? {})
      .filter(([, typed]) => typed !== undefined)
      .map(([property, typed]) => {
        const path = ["materials", name, property];
        const value = scope.log.attempt(path, () =>
          at(path, () => readProperty(property as MaterialProperty, typed, scope)),
        );
        return [property, value] as const;
      });
    const isSound = spec !== undefined && entries.every(([, value]) => value !== undefined);
    this.compiled.set(name, isSound ? Object.fromEntries(entries) : undefined);
    return this.compiled.get(name);
  }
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
