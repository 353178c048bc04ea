import { doesScatter } from "../../problem/queries.js";
import { marginEntry } from "../design/entries.js";
import type { FindingKind } from "../kind.js";
import { isNews } from "../verdict/grade.js";
import type { AssessmentFinding } from "./finding.js";

/** Its margins reach the summary and the answer through the verdict. Only where no design is shown are they listed here. */
export const assessmentKind: FindingKind<AssessmentFinding, object> = {
  sections: () => ({}),
  tables: () => ({}),
  sheetBlocks: () => [],
  passages({ margins, rows }, { problem, driver }, { checks, design }) {
    const entries = margins.flatMap((margin) => {
      const constraint = problem.constraints[margin.constraint];
      const check = checks[margin.constraint];
      const isShown =
        isNews(constraint, check) && check.margin === margin && !doesScatter(problem, constraint);
      return isShown ? marginEntry(problem, constraint, rows[margin.row], check) : [];
    });
    if (entries.length === 0 || design || driver === "calibrate") return [];
    return [{ heading: "Constraints", entries, topic: "margins" }];
  },
};
