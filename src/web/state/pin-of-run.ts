import { ANSWER_TITLE, type Pin, type PinnedValue } from "../../report/pins.js";
import { stemOf } from "../study-file.js";
import { StudyText } from "../text/study-text.js";
import type { Answer } from "./work.js";

/** As typed, so that two runs show that one has `bore.class` H9 and the other H8. */
function scatterKeys(study: StudyText): PinnedValue[] {
  return study.keysAt(["uncertain"]).flatMap((name) =>
    study.keysAt(["uncertain", name]).map((key): PinnedValue => {
      const cell = study.textAt(["uncertain", name, key]);
      return { group: "Fixed values that differ", name: `${name}.${key}`, cell, unit: "" };
    }),
  );
}

/** Adds what tells a report's pin from those of other runs. What-if may have changed the scatter, so only an answer gets that. */
export function pinOfRun(pin: Pin, { study, runNumber }: Answer): Pin {
  const text = pin.title === ANSWER_TITLE ? StudyText.read(study.text) : undefined;
  const values = [...pin.values, ...(text ? scatterKeys(text) : [])];
  return { ...pin, title: `Run ${runNumber}: ${pin.title}`, study: stemOf(study.fileName), values };
}
