import { isoDeviations } from "../../iso286/iso286.js";
import { once } from "../../numeric/once.js";
import { DISTRIBUTIONS } from "../../numeric/probability/distributions.js";
import { normalCdf } from "../../numeric/probability/normal.js";
import { toSi, type UnitScale } from "../../numeric/unit-scale.js";
import { asListed, levelCount, valueAt } from "../../problem/domain.js";
import type { Definition, Domain, Slot } from "../../problem/problem.js";
import type { Computation, Frame } from "./computation.js";

export function constantComputation(value: number, slot: Slot, frame: Frame): Computation {
  const target = frame.column(slot);
  return () => {
    target[0] = value;
  };
}

export function drawnVariableComputation(domain: Domain, slot: Slot, frame: Frame): Computation {
  const target = frame.column(slot);
  const probabilities = frame.probabilities(slot);
  const isScored = frame.isScored(slot);
  const listed = once(() => asListed(domain));
  return (count) => {
    // Rounding a step to its decimal is slow, so it is done once a level where the rows outnumber the levels.
    const source = count >= levelCount(domain) ? listed() : domain;
    for (let row = 0; row < count; row++)
      target[row] = valueAt(source, isScored ? normalCdf(probabilities[row]) : probabilities[row]);
  };
}

/** Where each row lies in a distribution: as a probability, or as a normal score. */
interface Places {
  probabilities: Float64Array;
  isScored: boolean;
  /** Called before they are read. */
  update?(count: number): void;
}

function placesOf(definition: Definition, slot: Slot, frame: Frame): Places {
  if (definition.kind !== "drawn")
    return { probabilities: frame.probabilities(slot), isScored: frame.isScored(slot) };
  const { quantities } = frame.problem;
  const places = frame.column(definition.place);
  const place = quantities[definition.place].definition as Definition & { kind: "uncertain" };
  if (place.distribution !== "normal") return { probabilities: places, isScored: false };
  const bound = (quantities[place.args[3]].definition as Definition & { kind: "constant" }).value;
  if (bound === Infinity) return { probabilities: places, isScored: true };
  const probabilities = frame.probabilities(slot);
  const [low, high] = [normalCdf(-bound), normalCdf(bound)];
  const update = (count: number): void => {
    for (let row = 0; row < count; row++)
      probabilities[row] = Math.min(1, Math.max(0, (normalCdf(places[row]) - low) / (high - low)));
  };
  return { probabilities, isScored: false, update };
}

export function uncertainComputation(
  definition: Definition & { kind: "uncertain" | "drawn" },
  slot: Slot,
  frame: Frame,
): Computation {
  const distribution = DISTRIBUTIONS[definition.distribution];
  const target = frame.column(slot);
  const { probabilities, isScored, update } = placesOf(definition, slot, frame);
  const argumentColumns = definition.args.map((argument) => frame.column(argument));
  const measurements = definition.kind === "uncertain" ? definition.measurements : undefined;
  const args = measurements ?? argumentColumns.map(() => Number.NaN);
  const isFixed = definition.args.map((argument) => frame.isFixed(argument));
  const hasFixedArguments = isFixed.every(Boolean);
  const { name } = frame.problem.quantities[slot];

  function draw(from: number, to: number): void {
    for (let index = 0; index < argumentColumns.length; index++)
      args[index] = argumentColumns[index][isFixed[index] ? 0 : from];
    const fault = distribution.fault(args);
    if (fault === undefined) {
      if (!isScored) distribution.fill(args, probabilities, target, from, to);
      else for (let row = from; row < to; row++) target[row] = distribution.atScore(args, probabilities[row]);
      return;
    }
    target.fill(Number.NaN, from, to);
    const reason = `${name} has no distribution: ${fault}`;
    for (let row = from; row < to; row++) frame.notes.invalidate(row, reason);
  }

  return (count) => {
    update?.(count);
    if (hasFixedArguments) draw(0, count);
    else for (let row = 0; row < count; row++) draw(row, row + 1);
  };
}

const MICROMETRE: UnitScale = { text: "um", factor: 1e-6, offset: 0 };

export function isoLimitComputation(
  definition: Definition & { kind: "iso-limit" },
  slot: Slot,
  frame: Frame,
): Computation {
  const target = frame.column(slot);
  const sizes = frame.column(definition.size);
  const classes = frame.column(definition.className);
  return (count) => {
    for (let row = 0; row < count; row++) {
      const repeatsLast = row > 0 && sizes[row] === sizes[row - 1] && classes[row] === classes[row - 1];
      if (repeatsLast && !Number.isNaN(target[row - 1])) {
        target[row] = target[row - 1];
        continue;
      }
      const deviations = isoDeviations(sizes[row], frame.problem.words[classes[row]] ?? "");
      if (typeof deviations === "string") frame.notes.invalidate(row, deviations);
      target[row] =
        typeof deviations === "string" ? Number.NaN : toSi(deviations[definition.side], MICROMETRE);
    }
  };
}
