import { Engine } from "../../../src/engine/engine.js";
import { evolveFront } from "../../../src/methods/nsga2/evolve-front.js";
import { Search } from "../../../src/methods/search/search.js";
import { callingThreadExecutor } from "../../../src/node/model-binders.js";
import { loadToRun } from "../../../src/node/run-identity.js";

/** By slicing along the last objective: slow, and independent of the method in src. */
export function hypervolumeOf(points, reference) {
  const last = reference.length - 1;
  const inside = points.filter((point) => reference.every((limit, index) => point[index] < limit));
  if (last === 0) return reference[0] - inside.reduce((least, [cost]) => Math.min(least, cost), reference[0]);
  inside.sort((a, b) => a[last] - b[last]);
  let section = [];
  let volume = 0;
  for (const [index, point] of inside.entries()) {
    const isCovered = (other) => other.every((cost, axis) => axis >= last || cost >= point[axis]);
    section = [...section.filter((other) => !isCovered(other)), point];
    const thickness = (inside[index + 1]?.[last] ?? reference[last]) - point[last];
    volume += thickness * hypervolumeOf(section, reference.slice(0, last));
  }
  return volume;
}

/** The costs of NSGA-II's last population, with default settings. The results hold only the whole front. */
export async function lastPopulation(study, seed) {
  const { problem } = await loadToRun({ ...study, driver: { type: "nsga2" } }, { seed });
  const search = new Search(new Engine(problem, { executor: await callingThreadExecutor(problem) }), 20_000);
  return (await evolveFront(search, 100, seed)).map(({ score }) => score.costs);
}
