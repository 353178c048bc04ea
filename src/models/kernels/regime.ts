// `cautionRegime` of laws/film.ts and the blend of laws/moes.ts, on columns. All films here are logarithms.
import { exp, log } from "../../numeric/simd/elementary.js";
import type { Lanes } from "../../numeric/simd/lanes.js";
import { max, min } from "../../numeric/simd/select.js";
import { FILM_CAUTIONS } from "../laws/film.js";
import { REGIME_WIDTH, REGIMES, type Regime } from "../laws/moes.js";
import type { FilmName } from "./film.js";
import type { Pass } from "./passes.js";

/** The contact with the least film, which each kernel's own passes must give. */
type Worst = "worstRadius" | "worstSpeed" | "worstLoad";
export type RegimeName =
  FilmName | Worst | keyof typeof REGIMES | "isoviscous" | "piezoviscous" | "blendPower";

/** e to minus this is lost in a sum with 1. */
const NEGLIGIBLE = 40;

/** ln(1 + e^(−|gap·power|)), by which a blend of two films departs from the leading one. */
function excess(gap: Lanes, power: Lanes | number): Lanes {
  return log(exp(min(gap.times(power).abs(), NEGLIGIBLE).times(-1)).plus(1));
}

const fourRegimes: Pass<RegimeName> = (x) => {
  const scale = x.loadScale.over(x.worstRadius);
  const logScale = log(x.viscosity.times(x.speedMultiple).times(2).times(x.worstSpeed).times(scale)).times(
    0.5,
  );
  const load = log(x.worstLoad.times(scale)).minus(logScale);
  const lubricant = x.materialsTerm.over(x.materialsPower).plus(logScale.times(0.5));
  const filmIn = (regime: Regime): Lanes =>
    load.times(regime.load).plus(lubricant.times(regime.lubricant)).plus(Math.log(regime.factor));
  return Object.fromEntries(Object.entries(REGIMES).map(([name, regime]) => [name, filmIn(regime)]));
};

const isoviscous: Pass<RegimeName> = ({ rigidIsoviscous: rigid, elasticIsoviscous: elastic }) => ({
  isoviscous: max(rigid, elastic).plus(excess(rigid.minus(elastic), 7 / 3).times(3 / 7)),
});

const piezoviscous: Pass<RegimeName> = ({ rigidPiezoviscous: rigid, elasticPiezoviscous: elastic }) => ({
  piezoviscous: min(rigid, elastic).minus(excess(rigid.minus(elastic), 7 / 2).times(2 / 7)),
});

const blendPower: Pass<RegimeName> = (x) => {
  const logSoftness = max(min(x.elasticIsoviscous.minus(x.rigidIsoviscous), 3), -NEGLIGIBLE);
  return {
    blendPower: exp(exp(logSoftness).times(-2))
      .times(8 / 5)
      .plus(7 / 5),
  };
};

const verdict: Pass<RegimeName> = (x, rows) => {
  const beyondLeading = excess(x.isoviscous.minus(x.piezoviscous), x.blendPower).over(x.blendPower);
  const film = max(x.isoviscous, x.piezoviscous).plus(beyondLeading);
  // The distance from the middle of the range in which the power laws hold, which is positive as `exceeds` needs.
  const [low, high] = [Math.log(1 - REGIME_WIDTH), Math.log(1 + REGIME_WIDTH)];
  const offCentre = film
    .minus(x.elasticPiezoviscous)
    .minus((low + high) / 2)
    .abs();
  rows.caution(FILM_CAUTIONS.regime, rows.exceeds(offCentre, (high - low) / 2));
  return {};
};

export const REGIME_PASSES: Pass<RegimeName>[] = [fourRegimes, isoviscous, piezoviscous, blendPower, verdict];
