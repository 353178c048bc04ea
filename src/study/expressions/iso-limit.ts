import { ANY_CLASS_FORM, isoDeviations, isToleranceClass } from "../../iso286/iso286.js";
import { toSi } from "../../numeric/unit-scale.js";
import { quoted, Refusal } from "../mistakes.js";
import type { Scope } from "../scope.js";
import { parseUnit } from "../units/unit.js";
import { requireLike, requireType, type Term, unitTraits } from "./term.js";

const MICROMETRE = parseUnit("um");

/** An ISO 286 deviation. Where the size is known at load, a class that is not defined there is refused now. */
export function isoLimit(scope: Scope, side: "upper" | "lower", size: Term, className: Term): Term {
  requireLike(size, unitTraits(parseUnit("mm")), "the nominal size of an ISO class");
  requireType(className, "word", "an ISO class");
  let constant: number | undefined;
  for (const word of className.words ?? []) {
    if (!isToleranceClass(word)) {
      throw new Refusal(`${quoted(word)} is not an ISO 286 class in the tables`, ANY_CLASS_FORM);
    }
    if (size.constant === undefined) continue;
    const deviations = isoDeviations(size.constant, word);
    if (typeof deviations === "string")
      throw new Refusal(deviations, "Choose another class, or give upper and lower.");
    if (className.words?.length === 1) constant = toSi(deviations[side], MICROMETRE);
  }
  const slots = { size: scope.slotOf(size), className: scope.slotOf(className) };
  return { ...scope.addInternal({ kind: "iso-limit", side, ...slots }, unitTraits(MICROMETRE)), constant };
}
