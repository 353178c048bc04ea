import { squaredDistance } from "../../numeric/sums.js";
import type { Variable } from "../../problem/domain.js";
import type { Rng } from "../search/rng.js";
import type { Point } from "../search/score.js";
import { levelAt, levelCounts } from "../search/space.js";
import type { Member } from "./survival.js";

/** The distribution indexes: the higher, the nearer a child lies to its parent. */
const CROSSOVER_INDEX = 15;
const MUTATION_INDEX = 20;
/** Each way of breeding keeps this share of the children, so that it can come back. */
const LEAST_SHARE = 0.1;
/** What is left of a generation's successes after the next one. */
const MEMORY = 0.8;
/** The share of the children whose parent is an end of the front. */
const END_SHARE = 0.05;
/** A neighbour is the nearest of this many members. */
const NEIGHBOUR_DRAWS = 12;

/** Crossover suits variables that act on their own; a difference step follows a valley or a constraint. */
export type Way = "crossover" | "difference";

/** Of the usual one variable a child. A mutation would throw most difference steps out of their valley. */
const MUTATION_SHARE: Record<Way, number> = { crossover: 1, difference: 0.1 };

/** Onto the bound, and not short of it: that is where many of the best designs lie. */
function clamp(position: number): number {
  return Math.max(0, Math.min(1, position));
}

function root(value: number, index: number): number {
  return Math.exp(Math.log(value) / (index + 1));
}

/** Makes children from a population, more of them in the way whose children have lately survived. */
export class Breeder {
  private readonly counts: number[];
  private readonly born: Record<Way, number> = { crossover: 1, difference: 1 };
  private readonly survived: Record<Way, number> = { crossover: 1, difference: 1 };
  private crossoverShare = 0.5;

  constructor(
    private readonly variables: Variable[],
    private readonly rng: Rng,
  ) {
    this.counts = levelCounts(variables);
  }

  chooseWay(): Way {
    return this.rng.chance(this.crossoverShare) ? "crossover" : "difference";
  }

  child(population: Member[], way: Way): Point {
    const isFromEnd = this.rng.chance(END_SHARE);
    const { point: parent } = isFromEnd ? this.extreme(population) : this.tournament(population);
    const point = way === "crossover" ? this.cross(parent, population) : this.step(parent, population);
    const mutationRate = Math.min(0.5, 1 / point.length) * MUTATION_SHARE[way];
    // The gaps between mutated variables are geometric, which saves a draw for each of the others.
    const gap = (): number => Math.floor(Math.log(this.rng.uniform()) / Math.log1p(-mutationRate));
    for (let index = gap(); index < point.length; index += 1 + gap()) this.mutate(point, index);
    return point;
  }

  /** Changes one more variable of a child that repeats an earlier design. */
  nudge(point: Point): void {
    this.mutate(point, this.rng.below(point.length));
  }

  /** Is told the ways of a generation's children, and of those that survived. */
  learn(born: Way[], survived: Way[]): void {
    const [crossover, difference] = (["crossover", "difference"] as const).map((way) => {
      const among = (ways: Way[]): number => ways.filter((each) => each === way).length;
      this.born[way] = MEMORY * this.born[way] + among(born);
      this.survived[way] = MEMORY * this.survived[way] + among(survived);
      return (this.survived[way] + 0.1) / (this.born[way] + 1);
    });
    const share = crossover ** 2 / (crossover ** 2 + difference ** 2);
    this.crossoverShare = LEAST_SHARE + (1 - 2 * LEAST_SHARE) * share;
  }

  /** The best in one objective. A front grows only at its ends, so they breed more often than the rest. */
  private extreme(population: Member[]): Member {
    const objective = this.rng.below(population[0].score.costs.length);
    return population.reduce((best, next) => {
      const { violation, costs } = best.score;
      if (next.score.violation !== violation) return next.score.violation < violation ? next : best;
      return next.score.costs[objective] < costs[objective] ? next : best;
    });
  }

  private tournament(population: Member[]): Member {
    const first = this.rng.pick(population);
    const second = this.rng.pick(population);
    if (first.rank !== second.rank) return first.rank < second.rank ? first : second;
    return first.room >= second.room ? first : second;
  }

  /** Simulated binary crossover (Deb and Agrawal, 1995) of half the variables. Words are exchanged. */
  private cross(parent: Point, population: Member[]): Point {
    const mate = this.tournament(population).point;
    const point = parent.slice();
    for (let index = 0; index < point.length; index++) {
      if (parent[index] === mate[index]) continue;
      const draw = this.rng.uniform();
      if (draw < 0.5) continue;
      const near = draw < 0.75 ? parent[index] : mate[index];
      const middle = (parent[index] + mate[index]) / 2;
      point[index] = this.variables[index].isOrdered ? clamp(middle + this.spread() * (near - middle)) : near;
    }
    return point;
  }

  private spread(): number {
    const draw = this.rng.uniform();
    return root(draw <= 0.5 ? 2 * draw : 0.5 / (1 - draw), CROSSOVER_INDEX);
  }

  /** A step of differential evolution, along the difference of two designs that are most often near the parent. */
  private step(parent: Point, population: Member[]): Point {
    const draws = this.rng.chance(0.5) ? NEIGHBOUR_DRAWS : 1;
    const to = this.nearestOf(draws, parent, population);
    const from = this.nearestOf(draws, parent, population);
    const scale = 0.2 + 0.7 * this.rng.uniform();
    const point = parent.slice();
    for (let index = 0; index < point.length; index++) {
      if (this.variables[index].isOrdered)
        point[index] = clamp(parent[index] + scale * (to[index] - from[index]));
    }
    return point;
  }

  private nearestOf(draws: number, parent: Point, population: Member[]): Point {
    let nearest = parent;
    let least = Infinity;
    for (let draw = 0; draw < draws; draw++) {
      const { point } = this.rng.pick(population);
      const distance = point === parent ? Infinity : squaredDistance(point, parent);
      if (distance >= least) continue;
      nearest = point;
      least = distance;
    }
    return nearest;
  }

  /** Polynomial mutation (Deb and Goyal, 1996). A discrete variable moves by a level at least, a word to any other. */
  private mutate(point: Point, index: number): void {
    const count = this.counts[index];
    const draw = 2 * this.rng.uniform() - 1;
    const shift = Math.sign(draw) * (1 - root(Math.abs(draw), MUTATION_INDEX));
    if (count === Infinity) {
      point[index] = clamp(point[index] + shift);
      return;
    }
    const level = levelAt(point[index], count);
    const jump = Math.sign(shift) * Math.ceil(Math.abs(shift) * count);
    const isOutwards = jump < 0 ? level === 0 : level === count - 1;
    const next = this.variables[index].isOrdered
      ? level + (isOutwards ? -jump : jump)
      : (level + 1 + this.rng.below(count - 1)) % count;
    point[index] = clamp((next + 0.5) / count);
  }
}
