import type { Variable } from "../../problem/domain.js";
import type { Constraint } from "../../problem/problem.js";
import type { Rng } from "../search/rng.js";
import {
  type AskScores,
  bestOf,
  type Candidate,
  type Comparator,
  compareNumbers,
  type Point,
  scored,
} from "../search/score.js";
import { levelAt, levelCounts } from "../search/space.js";
import { EpsilonLevel, hasThinConstraint } from "./epsilon-level.js";
import { evenViolations } from "./even-violations.js";
import { type Controls, type Success, SuccessHistory } from "./success-history.js";

const LAST_SIZE = 4;
/** Each trial moves towards a design among this best share of the population. */
const ELITE_SHARE = 0.11;
const ARCHIVE_RATE = 2.6;
/** Gathered within this share of each range, a population has found its optimum; a simplex does the rest. */
const GATHERED = 1e-7;
const EQUAL_COSTS = 1e-12;
const NEW_WORD_CHANCE = 0.1;

export interface Evolution {
  variables: Variable[];
  constraints: Constraint[];
  rng: Rng;
  /** The first population. */
  points: Point[];
  /** The population shrinks so as to end after this many trials. */
  trials: number;
  /** After this many, constraints hold strictly. */
  epsilonTrials: number;
}

export interface Evolved {
  best: Candidate;
  /** Whether the population gathered before the trials ran out. */
  isConverged: boolean;
  /** Whether some constraint was met by none of the first population. */
  isThin: boolean;
}

interface Win extends Controls {
  /** In violation if the parent was beyond the ε level, and else in cost. */
  gain: number;
  isInViolation: boolean;
}

function rankingWith(epsilon: EpsilonLevel): Comparator {
  return (a, b) =>
    compareNumbers(Math.max(a.violation, epsilon.value), Math.max(b.violation, epsilon.value)) ||
    compareNumbers(a.costs[0], b.costs[0]);
}

/** Whether the designs are all in one place, or all score alike. */
function hasGathered(population: Candidate[], counts: number[]): boolean {
  const [best] = population;
  const isAlike = (a: number, b: number): boolean => a === b || Math.abs(1 - a / b) <= EQUAL_COSTS;
  const scoresAlike = ({ score }: Candidate): boolean =>
    isAlike(score.violation, best.score.violation) &&
    (score.violation > 0 || isAlike(score.costs[0], best.score.costs[0]));
  const liesNear = ({ point }: Candidate): boolean =>
    point.every(
      (position, index) =>
        Math.abs(position - best.point[index]) <= GATHERED ||
        (counts[index] < Infinity &&
          levelAt(position, counts[index]) === levelAt(best.point[index], counts[index])),
    );
  return population.every(scoresAlike) || population.every(liesNear);
}

/** A step past a bound ends halfway between the parent and that bound. */
function withinBounds(position: number, parent: number): number {
  if (position < 0) return parent / 2;
  return position > 1 ? (parent + 1) / 2 : position;
}

/** The mutation current-to-pbest/1 (Zhang and Sanderson, 2009) with binomial crossover. The population is sorted. */
function trialFor(
  own: number,
  population: Candidate[],
  archive: Point[],
  { scale, crossoverRate }: Controls,
  { variables, rng }: Evolution,
): Point {
  const size = population.length;
  const parent = population[own].point;
  const elite = population[rng.below(Math.max(2, Math.round(ELITE_SHARE * size)))].point;
  const to = population[(own + 1 + rng.below(size - 1)) % size].point;
  let other = own;
  while (other === own || population[other]?.point === to) other = rng.below(size + archive.length);
  const from = other < size ? population[other].point : archive[other - size];

  const point = parent.slice();
  const surelyCrossed = rng.below(point.length);
  for (let index = 0; index < point.length; index++) {
    if (index !== surelyCrossed && !rng.chance(crossoverRate)) continue;
    if (!variables[index].isOrdered) {
      // Words have no differences, so one is taken over.
      point[index] = rng.chance(NEW_WORD_CHANCE) ? rng.uniform() : rng.pick([parent, elite, to])[index];
      continue;
    }
    const position = parent[index] + scale * (elite[index] - parent[index] + to[index] - from[index]);
    point[index] = withinBounds(position, parent[index]);
  }
  return point;
}

/** Cost and violation have no common scale, so each gain counts as a share of the total of its kind. */
function weighSuccesses(wins: Win[]): Success[] {
  const totals = [0, 0];
  for (const { gain, isInViolation } of wins) totals[Number(isInViolation)] += gain;
  return wins
    .map((win) => ({ ...win, weight: win.gain / totals[Number(win.isInViolation)] }))
    .filter(({ weight }) => weight > 0);
}

/** One run of L-SHADE (Tanabe and Fukunaga, 2014): differential evolution that tunes itself, in a shrinking population. */
export function* lShade(evolution: Evolution): AskScores<Evolved> {
  const { rng, points, trials } = evolution;
  const counts = levelCounts(evolution.variables);
  const history = new SuccessHistory(rng);
  const archive: Point[] = [];
  const first = yield* scored(points);
  const isThin = hasThinConstraint(evolution.constraints, first);
  const epsilon = new EpsilonLevel(isThin);
  const rank = rankingWith(epsilon);
  const evened = evenViolations(first);
  const population = first.map(evened);
  let best = bestOf(first);

  for (let done = points.length; ; done += population.length) {
    epsilon.tighten(population, done / evolution.epsilonTrials);
    population.sort((a, b) => rank(a.score, b.score));
    const size = Math.round(points.length - (points.length - LAST_SIZE) * Math.min(1, done / trials));
    population.length = Math.min(population.length, size);
    if (hasGathered(population, counts)) return { best, isConverged: true, isThin };
    if (done + population.length > trials) return { best, isConverged: false, isThin };

    const controls = population.map(() => history.draw());
    const children = yield* scored(
      controls.map((each, own) => trialFor(own, population, archive, each, evolution)),
    );
    best = bestOf([best, ...children]);
    const wins: Win[] = [];
    for (const [own, child] of children.map(evened).entries()) {
      const parent = population[own];
      const verdict = rank(child.score, parent.score);
      if (verdict <= 0) population[own] = child;
      if (verdict >= 0) continue;
      archive.push(parent.point);
      const [before, after] = [parent.score, child.score];
      const isInViolation = before.violation > epsilon.value;
      const gain = isInViolation ? before.violation - after.violation : before.costs[0] - after.costs[0];
      if (Number.isFinite(gain)) wins.push({ ...controls[own], gain, isInViolation });
    }
    history.learn(weighSuccesses(wins));
    while (archive.length > ARCHIVE_RATE * size) {
      archive[rng.below(archive.length)] = archive[archive.length - 1];
      archive.pop();
    }
  }
}
