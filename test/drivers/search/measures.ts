import { evolveFront } from "../../../src/drivers/search/pareto/evolve-front.js";
import { Search } from "../../../src/drivers/search/search.js";
import { Engine } from "../../../src/engine/engine.js";
import { inlineExecutor } from "../../../src/engine/executors/inline.js";
import { loadFileOrData } from "../../../src/run/load-study.js";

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
  const { problem } = await loadFileOrData({ ...study, driver: { type: "nsga2" } }, { seed });
  const search = new Search(new Engine(problem, { executor: await inlineExecutor(problem) }), 20_000);
  return (await evolveFront(search, 100, seed)).map(({ score }) => score.costs);
}
