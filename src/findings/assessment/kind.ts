import { doesScatter } from "../../problem/queries.js";
import { estimateEntry, marginEntry } from "../design/entries.js";
import type { DesignSections } from "../design/kind.js";
import type { FindingKind } from "../kind.js";
import { byName, intervalOf } from "../show/figures.js";
import { isNews } from "../verdict/grade.js";
import type { AssessmentFinding } from "./finding.js";

/** Its margins reach the summary and the answer through the verdict. Only where no design is shown are they listed here. */
export const assessmentKind: FindingKind<AssessmentFinding, Pick<DesignSections, "estimates">> = {
  sections: ({ estimates }, { problem }) =>
    estimates ? { estimates: byName(problem, estimates, intervalOf) } : {},
  passages({ margins, rows, estimates = [] }, { problem, driver }, { checks, design }) {
    if (design || driver === "calibrate") return [];
    const entries = margins.flatMap((margin) => {
      const constraint = problem.constraints[margin.constraint];
      const check = checks[margin.constraint];
      const isShown =
        isNews(constraint, check) && check.margin === margin && !doesScatter(problem, constraint);
      return isShown ? marginEntry(problem, constraint, rows[margin.row], check) : [];
    });
    // Of several steps, the one that the verdict goes by shows them.
    const shown = margins.some((margin) => checks[margin.constraint]?.margin === margin) ? estimates : [];
    return [
      { heading: "Constraints", entries, topic: "margins" },
      { heading: "Estimates", entries: shown.map((estimate) => estimateEntry(problem, estimate)) },
    ];
  },
};
