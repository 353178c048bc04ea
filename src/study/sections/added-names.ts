// A model may gain inputs and outputs, marked `added`. A study that is complete without them may use the same words as
// names of its own, and must keep its meaning.

import type { InputDeclaration } from "../../models/define-model.js";
import type { MistakeLog } from "../mistakes.js";
import type { ModelUse } from "../model-sources.js";
import type { StudySpec } from "../schema.js";

const NAMES = /[\p{L}_][\p{L}\p{N}_]*(?:\.[\p{L}_][\p{L}\p{N}_]*)?/gu;

function wordsIn(value: unknown): string[] {
  if (typeof value === "string") return value.match(NAMES) ?? [];
  if (value instanceof Map) return [...value.values()].flatMap(wordsIn);
  return typeof value === "object" && value !== null ? Object.values(value).flatMap(wordsIn) : [];
}

/** What a study does with names, apart from the models' added ones. */
class StudyNames {
  private readonly mentioned: Set<string>;

  constructor(
    private readonly spec: StudySpec,
    private readonly uses: ModelUse[],
  ) {
    const { parameters, variables, uncertain, derived, materials, objectives, constraints, outputs } = spec;
    // A measured input names a file and a column, which are no formulas.
    const draws = [...uncertain.values()].filter((entry) => entry?.distribution !== "measured");
    const goals = [objectives, constraints, outputs];
    const given = uses.map((use) => use.given);
    this.mentioned = new Set(wordsIn([parameters, variables, draws, derived, materials, goals, given]));
  }

  mentions(name: string): boolean {
    return this.mentioned.has(name);
  }

  declares(name: string): boolean {
    const { parameters, variables, uncertain, derived } = this.spec;
    return [parameters, variables, uncertain, derived].some((section) => section.has(name));
  }

  /** The name has a purpose in the study even if no model takes it as an added input. */
  hasOwnUse(name: string): boolean {
    const isTaken = ({ declaration: { inputs }, given }: ModelUse): boolean =>
      Object.hasOwn(inputs, name) && (!inputs[name].added || given.has(name));
    return this.mentions(name) || this.spec.derived.has(name) || this.uses.some(isTaken);
  }

  /** Such a study is younger than the additions. */
  get hasCases(): boolean {
    return this.spec.cases !== undefined;
  }

  /** Fixed inputs and nothing else, as "tribopt eval" has. */
  get isBareCalculation(): boolean {
    const { variables, uncertain, derived, objectives, constraints, outputs } = this.spec;
    const lists = objectives.length + constraints.length + outputs.length;
    return variables.size + uncertain.size + derived.size + lists === 0;
  }
}

function addedIn(declarations: Record<string, InputDeclaration>): string[] {
  return Object.keys(declarations).filter((name) => declarations[name].added);
}

function without<Entry>(entries: Record<string, Entry>, names: string[]): Record<string, Entry> {
  return Object.fromEntries(Object.entries(entries).filter(([name]) => !names.includes(name)));
}

/** Whether the study makes no sense without the model's additions. */
function reliesOnAdditions({ declaration, prefix, given }: ModelUse, study: StudyNames): boolean {
  const isGiven = (name: string): boolean =>
    given.has(name) || (study.declares(name) && !study.hasOwnUse(name));
  const isRead = (name: string): boolean => study.mentions(prefix + name) && !study.declares(prefix + name);
  return addedIn(declaration.inputs).some(isGiven) || addedIn(declaration.outputs).some(isRead);
}

function narrowed(use: ModelUse, study: StudyNames, log: MistakeLog): ModelUse {
  const { declaration, prefix } = use;
  const { inputs, outputs } = declaration;
  const relies = study.hasCases || reliesOnAdditions(use, study);
  const ownInputs = relies ? [] : addedIn(inputs).filter((name) => study.hasOwnUse(name));
  // An input without a default only brings further outputs, so that nothing can be wrong without it.
  for (const name of ownInputs.filter((each) => inputs[each].default !== undefined)) {
    log.warn(
      `${name} is a name of the study's own, so ${declaration.name} computes with ${name}: ${inputs[name].default}. ` +
        `To pass it on, put the model under "models", and give it "with: { ${name}: ${name} }".`,
    );
  }
  const hiddenOutputs = addedIn(outputs).filter((name) => {
    const { needs } = outputs[name];
    if (study.declares(prefix + name)) return true;
    return needs ? ownInputs.includes(needs) : !relies && !study.isBareCalculation;
  });
  if (ownInputs.length + hiddenOutputs.length === 0) return use;
  return {
    ...use,
    declaration: {
      ...declaration,
      inputs: without(inputs, ownInputs),
      outputs: without(outputs, hiddenOutputs),
    },
  };
}

/** The models as this study sees them: without the additions whose names it has its own use for. */
export function withoutClashingAdditions(uses: ModelUse[], spec: StudySpec, log: MistakeLog): ModelUse[] {
  const study = new StudyNames(spec, uses);
  return uses.map((use) => narrowed(use, study, log));
}
