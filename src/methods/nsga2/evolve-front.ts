import { Rng } from "../search/rng.js";
import type { Point } from "../search/score.js";
import { designKey } from "../search/score-cache.js";
import type { Search } from "../search/search.js";
import { type Design, designAt, founders } from "../search/space.js";
import { Breeder, type Way } from "./breeder.js";
import { SeenDesigns } from "./seen-designs.js";
import { type Member, survivors } from "./survival.js";

/** How often a repeated child is changed again, and then how many points from anywhere are tried in its place. */
const MOST_NUDGES = 20;
const MOST_STRANGERS = 1000;
/** The share of the population that may be infeasible elites, and of the budget during which it may. */
const INFEASIBLE_SHARE = 0.3;
const INFEASIBLE_TIME = 0.6;

interface Child {
  point: Point;
  design: Design;
  /** Left out for a point that was not bred. */
  way?: Way;
}

/** NSGA-II (Deb, Pratap, Agarwal and Meyarivan, 2002), until the budget is spent. Gives the last population. */
export async function evolveFront(search: Search, size: number, seed: number): Promise<Member[]> {
  const { variables, remaining: budget } = search;
  const breeder = new Breeder(variables, new Rng(seed, "nsga2"));
  const strangers = founders(variables, seed);
  const seen = new SeenDesigns(budget);
  let population: Member[] = [];

  function unlessSeen(point: Point, way?: Way): Child | undefined {
    const design = designAt(variables, point);
    return seen.add(designKey(design)) ? { point, design, way } : undefined;
  }

  function bredChild(): Child | undefined {
    const way = breeder.chooseWay();
    const point = breeder.child(population, way);
    for (let nudges = 0; nudges < MOST_NUDGES; nudges++) {
      const child = unlessSeen(point, way);
      if (child) return child;
      breeder.nudge(point);
    }
    return undefined;
  }

  function stranger(): Child | undefined {
    for (let tries = 0; tries < MOST_STRANGERS; tries++) {
      const child = unlessSeen(strangers.next().value);
      if (child) return child;
    }
    return undefined;
  }

  function brood(count: number): Child[] {
    // Invalid designs tell nothing, so the whole space is searched until one is valid.
    const canBreed = population.some(({ score }) => score.violation < Infinity);
    const children: Child[] = [];
    while (children.length < count) {
      const child = (canBreed ? bredChild() : undefined) ?? stranger();
      if (!child) break;
      children.push(child);
    }
    return children;
  }

  while (search.remaining > 0) {
    const children = brood(Math.min(size, search.remaining));
    const scores = await search.evaluate(children.map(({ design }) => design));
    if (scores.length === 0) break;
    const born = scores.map(
      (score, row): Member => ({ point: children[row].point, score, rank: -1, room: 0 }),
    );
    // The children come first and win ties, so that a population drifts across a plateau.
    const all = [...born, ...population];
    const keepsInfeasible = budget - search.remaining < INFEASIBLE_TIME * budget;
    population = survivors(all, size, keepsInfeasible ? Math.floor(INFEASIBLE_SHARE * size) : 0);
    const waysOf = (some: Child[]): Way[] => some.map(({ way }) => way).filter((way) => way !== undefined);
    breeder.learn(waysOf(children), waysOf(children.filter((_, row) => born[row]?.rank >= 0)));
  }
  return population;
}
