import { binderAtHand } from "../engine/inline-executor.js";
import { finish } from "../results/finished-run.js";
import { sourceFromData, sourceFromText } from "../study/read-study.js";
import { type Calculation, calculate } from "./evaluate-point.js";
import { type ExecuteOptions, execute } from "./execute.js";
import { type GivenFiles, portableHost } from "./host.js";
import { type Result, type Study, StudyHandles } from "./library.js";
import { type LoadedStudy, type LoadOptions, loadSource } from "./load-study.js";

export interface CoreLoadOptions extends LoadOptions {
  /** The tables that the study names: `{ "loads.csv": text }`. A workbook, or a file as saved, is given as bytes. */
  files?: GivenFiles;
}

export interface CoreRunOptions extends CoreLoadOptions, ExecuteOptions {}

const handles = new StudyHandles<LoadedStudy>();

function load(study: string | object, options: CoreLoadOptions): Promise<LoadedStudy> {
  const files = portableHost(options.files).filesIn("");
  return loadSource(
    typeof study === "string" ? sourceFromText(study, files) : sourceFromData(study, files),
    options,
  );
}

/** Checks a study, given as its text or as an object. Throws a StudyError that lists its mistakes. */
export async function loadStudy(study: string | object, options: CoreLoadOptions = {}): Promise<Study> {
  return handles.handleFor(await load(study, options));
}

/** Runs a study from `loadStudy`, or one given as its text or as an object, on the calling thread. */
export async function runStudy(
  study: Study | string | object,
  options: CoreRunOptions = {},
): Promise<Result> {
  const loaded = handles.behind(study, options) ?? (await load(study, options));
  const { summary, tables } = finish((await execute(loaded, portableHost(), options)).record);
  return { summary, tables };
}

/** One calculation with inputs as a study gives them: `evaluateModel("guide", { force: "1 kN", … })`. */
export function evaluateModel(model: string, inputs: Record<string, string | number>): Promise<Calculation> {
  return calculate(model, inputs, portableHost().filesIn(""), async (call) => binderAtHand(call));
}
