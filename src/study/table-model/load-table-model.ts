import { type OutputDeclarations, quantity } from "../../models/define-model.js";
import { thinned } from "../../numeric/indexes.js";
import { LIMITS } from "../../problem/limits.js";
import type { TableAxis, TableSource } from "../../problem/table-model/stored.js";
import { counted } from "../../wording/format.js";
import { type MistakeLog, Refusal, refuseFile } from "../mistakes.js";
import { checkDeclaration } from "../own-models/declaration.js";
import type { TableModelSpec } from "../schema.js";
import type { FoundModel, StudyFiles } from "../study-files.js";
import { readTable } from "../tables/read-table.js";
import type { UserTable } from "../tables/user-table.js";
import { parseUnit, scaleOf } from "../units/unit.js";
import { fitSurface } from "./fit-surface.js";
import {
  axisOf,
  chooseSites,
  clustersOf,
  MOST_ROWS,
  pointOf,
  probesOf,
  type Site,
  sitesOf,
  spacingOf,
} from "./place-runs.js";
import { readRuns } from "./read-runs.js";
import { withUnseenErrors } from "./unseen.js";

const SUMMARY = "A Gaussian process that is fitted to a table of runs";

function declare(units: TableModelSpec["inputs"]): OutputDeclarations {
  return Object.fromEntries(
    Object.entries(units).map(([name, unit]) => [
      name,
      quantity(String(unit ?? ""), "A column of the table"),
    ]),
  );
}

/** A plane through the rows needs one more than there are inputs, and its cross-validation another. */
function refuseTooFew(table: UserTable, count: number, inputCount: number): void {
  const fewest = Math.max(3, inputCount + 2);
  if (count >= fewest) return;
  const cause = `a fit needs at least ${fewest} finished runs with different inputs, and the table has ${count}`;
  refuseFile(table.file, cause, "Add runs; about ten for each input is a good start.");
}

function remarksOn(file: string, axes: TableAxis[], sites: Site[]): string[] {
  const runs = sites.flatMap((site) => site.runs);
  const differing = new Set(runs.map(({ inputs }) => inputs.join())).size;
  const repeats = runs.length - differing;
  const remarks = axes
    .filter(({ min, max }) => min === max)
    .map(({ name, span }) => `For ${name}, ${file} has ${span}, so the fit knows nothing of its effect.`);
  if (repeats > 0)
    remarks.push(
      `${file} has ${counted(repeats, "row")} with the inputs of an earlier one. The fit takes their mean.`,
    );
  if (differing > sites.length)
    remarks.push(
      `${file} has ${counted(differing - sites.length, "row")} within a millionth of the ranges from another, which is too near to add to the fit.`,
    );
  if (sites.length > MOST_ROWS) {
    const kept = `${counted(MOST_ROWS, "row")}, spread evenly over the inputs`;
    remarks.push(`${file} has ${counted(sites.length, "row")}, and is thinned for the fit to ${kept}.`);
  }
  return remarks;
}

/** Reads a table of runs, and fits each of its outputs. */
export async function loadTableModel(
  spec: TableModelSpec,
  files: StudyFiles,
  log?: MistakeLog,
): Promise<FoundModel> {
  const name = spec.table.trim();
  const [inputs, outputs] = [declare(spec.inputs), declare(spec.outputs)];
  if (Object.keys(inputs).length === 0)
    throw new Refusal(`${name} is given no inputs`, "Name their columns, as in inputs: { width: mm }.");
  const shortName = name.split(/[/\\]/).at(-1) || "the table";
  const declaration = checkDeclaration({ name: shortName, summary: SUMMARY, inputs, outputs }, name);
  const { file, bytes } = await files.read(name, LIMITS.tableBytes);
  const names = Object.keys({ ...inputs, ...outputs });
  const table = await readTable(bytes, file, spec, names, (doubt) => log?.encodingDoubts.add(doubt));
  const { finished, failed } = readRuns(table, inputs, outputs);
  refuseTooFew(table, finished.length, 0);

  const axes = Object.entries(inputs).map(([input, { unit }], index) => {
    const values = finished.map((run) => run.inputs[index]);
    return axisOf(input, values, scaleOf(parseUnit(unit)));
  });
  const distinct = sitesOf(finished, axes);
  refuseTooFew(table, distinct.length, axes.filter(({ min, max }) => min < max).length);
  const sites = chooseSites(distinct);
  const probes = probesOf(axes);
  const clusters = clustersOf(sites, probes);
  const source: TableSource = {
    kind: "table",
    file: name,
    axes,
    points: sites.flatMap(({ point }) => point),
    failedPoints: thinned(failed, MOST_ROWS).flatMap((each) => pointOf(each, axes)),
    spacing: spacingOf(clusters.map(([leader]) => sites[leader])),
    surfaces: Object.keys(outputs).map((output, index) => fitSurface(output, index, sites, clusters, probes)),
  };
  // Warnings are part of the result, which must not depend on where the command is run.
  const ofReading = table.warnings.map((text) => text.replaceAll(file, name));
  const warnings = [...ofReading, ...remarksOn(name, axes, distinct)];
  return { declaration, source: withUnseenErrors(source, probes), table, warnings };
}
