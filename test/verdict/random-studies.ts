// Random studies whose statistics have closed forms. Nothing here comes from the code under test.

import seedrandom from "seedrandom";

/** Marsaglia's series, and Laplace's continued fraction in the tails. */
export function phi(z) {
  const density = Math.exp((-z * z) / 2) / Math.sqrt(2 * Math.PI);
  if (Math.abs(z) > 3) {
    let fraction = Math.abs(z);
    for (let term = 200; term > 0; term--) fraction = Math.abs(z) + term / fraction;
    return z < 0 ? density / fraction : 1 - density / fraction;
  }
  let [sum, term] = [z, z];
  for (let odd = 3; odd < 200; odd += 2) {
    term *= (z * z) / odd;
    sum += term;
  }
  return 0.5 + density * sum;
}

export function probit(share) {
  let [low, high] = [-10, 10];
  for (let halving = 0; halving < 60; halving++) {
    const middle = (low + high) / 2;
    if (phi(middle) < share) low = middle;
    else high = middle;
  }
  return low;
}

export function dice(seed) {
  const random = seedrandom(String(seed));
  const between = (low, high) => Number((low + (high - low) * random()).toPrecision(3));
  return {
    between,
    pick: (items) => items[Math.floor(random() * items.length)],
    chance: (share) => random() < share,
    normal: () => Math.sqrt(-2 * Math.log(1 - random())) * Math.cos(2 * Math.PI * random()),
    uniform: () => random(),
  };
}

/** A positive quantity that scatters, by its formula, its quantile at a score, its mean and its sd. */
function quantityOf({ between, pick }, name, uncertain) {
  const input = (index, entry) => {
    uncertain[`${name}${index}`] = entry;
    return `${name}${index}`;
  };
  const count = pick([1, 2, 4]);
  const family = pick(["sum", "product", "product", "uniform", "weibull"]);
  if (family === "sum") {
    const parts = Array.from({ length: count }, () => ({ mean: between(20, 50), sd: between(0.5, 2) }));
    const mean = parts.reduce((sum, part) => sum + part.mean, 0);
    const sd = Math.hypot(...parts.map((part) => part.sd));
    const formula = parts.map((part, index) => input(index, { distribution: "normal", ...part })).join(" + ");
    return { formula, mean, sd, at: (score) => mean + sd * score };
  }
  if (family === "product") {
    const power = pick([1, 1, 3, 6]);
    const parts = Array.from({ length: count }, () => ({ mean: between(1, 2), sd: between(0.05, 0.25) }));
    const variances = parts.map(({ mean, sd }) => Math.log(1 + (sd / mean) ** 2));
    const centre =
      power * parts.reduce((sum, { mean }, index) => sum + Math.log(mean) - variances[index] / 2, 0);
    const spread = power * Math.sqrt(variances.reduce((sum, each) => sum + each));
    const factors = parts.map((part, index) => input(index, { distribution: "lognormal", ...part }));
    const mean = Math.exp(centre + spread ** 2 / 2);
    const sd = mean * Math.sqrt(Math.expm1(spread ** 2));
    return {
      formula: `(${factors.join(" * ")})^${power}`,
      mean,
      sd,
      at: (score) => Math.exp(centre + spread * score),
    };
  }
  if (family === "uniform") {
    const [min, max] = [between(1, 2), between(3, 9)];
    const formula = input(0, { distribution: "uniform", min, max });
    return {
      formula,
      mean: (min + max) / 2,
      sd: (max - min) / Math.sqrt(12),
      at: (score) => min + (max - min) * phi(score),
      min,
      max,
    };
  }
  const scale = between(1, 9);
  const formula = input(0, { distribution: "weibull", shape: 2, scale });
  const [mean, sd] = [scale * Math.sqrt(Math.PI / 4), scale * Math.sqrt(1 - Math.PI / 4)];
  return { formula, mean, sd, at: (score) => scale * Math.sqrt(-Math.log(phi(-score))) };
}

/** A statistic of `name`, which is that quantity times `factor`, and its value at any factor. */
function statisticOf({ pick, between }, name, quantity) {
  const kind = pick(["mean", "sd", "quantile", "quantile", "probability", "probability", "extreme"]);
  if (kind === "mean" || kind === "sd")
    return { text: `${kind}(${name})`, at: (factor) => factor * quantity[kind] };
  if (kind === "extreme" && quantity.max)
    return { text: `highest(${name})`, at: (factor) => factor * quantity.max };
  if (kind !== "probability") {
    const level = pick([1e-6, 1e-4, 0.01, 0.5, 0.95, 0.999, 0.99999]);
    return { text: `quantile(${name}, ${level})`, at: (factor) => factor * quantity.at(probit(level)) };
  }
  const threshold = quantity.at(quantity.max ? between(0.5, 2.5) : between(1, 5.5));
  const beyond = (factor) => {
    let [low, high] = [-12, 12];
    for (let halving = 0; halving < 60; halving++) {
      const middle = (low + high) / 2;
      if (factor * quantity.at(middle) < threshold) low = middle;
      else high = middle;
    }
    return phi(-low);
  };
  return { text: `probability(${name} > ${threshold})`, at: beyond, isShare: true };
}

/** Each gives a positive result from one positive term, or two. */
const ONE_TERM = [
  [(a) => a, (a) => a],
  [(a) => `1.5 * ${a}`, (a) => 1.5 * a],
  [(a) => `sqrt(${a})`, Math.sqrt],
  [(a) => `(${a})^2 / 3`, (a) => a ** 2 / 3],
  [(a) => `7 / (${a})`, (a) => 7 / a],
  [(a) => `log(1 + 1e3 * ${a})`, (a) => Math.log1p(1e3 * a)],
];
const TWO_TERMS = [
  [(a, b) => `${a} + 2 * ${b}`, (a, b) => a + 2 * b],
  [(a, b) => `max(${a}, ${b})`, Math.max],
  [(a, b) => `min(${a}, ${b})`, Math.min],
  [(a, b) => `${a} * ${b}`, (a, b) => a * b],
  [(a, b) => `(${a}) / (${b})`, (a, b) => a / b],
  [(a, b) => `hypot(${a}, ${b})`, Math.hypot],
];

/**
 * A study without constraints or steps, and `formula`, whose true value at a size is `truth(size)`. In the load cases
 * the light one scales the heavy one down, so that the parts which fail in it are among those that fail in the other.
 */
export function randomStudy(seed) {
  const roll = dice(seed);
  const { pick, chance } = roll;
  const hasCases = chance(0.3);
  const study = { seed: seed + 1, uncertain: {}, derived: {} };
  const hasSearch = chance(0.4);
  if (hasSearch) study.variables = { size: { values: [1, 1.02, 1.05] } };
  else study.parameters = { size: 1 };
  if (hasCases) study.cases = { light: { share: 0.75, duty: 0.95 }, heavy: { share: 0.25, duty: 1 } };

  const term = (name) => {
    const quantity = quantityOf(roll, `${name}_`, study.uncertain);
    study.derived[name] = `${hasCases ? "duty * " : ""}(${quantity.formula}) / size`;
    const { text, at, isShare } = statisticOf(roll, name, quantity);
    const isSystem = isShare && chance(0.3);
    const [own, value] = isSystem
      ? [`(1 - (1 - ${text})^8)`, (factor) => -Math.expm1(8 * Math.log1p(-at(factor)))]
      : [text, at];
    if (!hasCases) return { text: own, at: (size) => value(1 / size) };
    if (chance(0.5)) return { text: `caseMax(${own})`, at: (size) => value(1 / size) };
    return { text: `caseMean(${own})`, at: (size) => 0.75 * value(0.95 / size) + 0.25 * value(1 / size) };
  };
  const terms = chance(0.5) ? [term("a")] : [term("a"), term("b")];
  const [write, compute] = pick(terms.length === 1 ? ONE_TERM : TWO_TERMS);
  const formula = write(...terms.map(({ text }) => text));
  const truth = (size) => compute(...terms.map(({ at }) => at(size)));
  if (hasSearch) {
    study.derived.cost = chance(0.5) ? "size" : `size + 0.001 * (${formula}) / ${truth(1)}`;
    study.objectives = [{ minimize: "cost" }];
  }
  return { study, formula, truth, roll, hasSearch };
}
