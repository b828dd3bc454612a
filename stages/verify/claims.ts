// Some checks are worded for the paper's settings, and fail under others for reasons that do not touch what it claims.
// Beside each such check the sweep tests the claim itself.

import { CELLS, splitName } from "../../lib/scoring/names.ts";
import type { Conclusion } from "./conclusion.ts";
import { kupiecLeads, marketsRejecting, span } from "./conclusions.ts";

export interface Claim extends Conclusion {
  /** The check that it stands beside. */
  beside: string;
}

export const CLAIMS: Claim[] = [
  {
    id: "student_rejected_less",
    beside: "student_not_rejected",
    claim: "Fewer markets reject the Student cells' coverage than the Gaussian cells', and under no rule do more.",
    data: "panel",
    check({ of, varLevel }) {
      const { normal, heavy, evidence } = marketsRejecting(of, varLevel);
      return [heavy.every((count, r) => count <= normal[r]) && heavy.some((count, r) => count < normal[r]), evidence];
    },
  },
  {
    id: "no_single_best",
    beside: "confidence_set",
    claim: "QLIKE singles out no rule: the Model Confidence Set keeps both a log-score cell and a robust one.",
    data: "panel",
    check({ of }) {
      const kept = CELLS.filter((cell) => of(`mcs/${cell}/member`));
      const underLog = kept.filter((cell) => splitName(cell)[1] === "L");
      return [underLog.length > 0 && underLog.length < kept.length, `It keeps ${kept.join(", ")}.`];
    },
  },
  {
    id: "order_depends_on_proxy",
    beside: "ranking_depends_on_proxy",
    claim: "The order of the cells by QLIKE changes under each range proxy.",
    data: "panel",
    check({ of }) {
      const [squared, ...ranges] = ["squared", "parkinson", "garman_klass"].map((proxy) =>
        CELLS.toSorted((a, b) => of(`qlike/${a}/${proxy}`) - of(`qlike/${b}/${proxy}`)),
      );
      const moved = ranges.map((order) => order.filter((cell, place) => cell !== squared[place]).length);
      return [Math.min(...moved) > 0, `Cells that change place: ${span(moved, 0)} of ${CELLS.length}.`];
    },
  },
  {
    id: "density_verdict_not_reversed",
    beside: "density_verdict_is_robust",
    claim:
      "Under GARCH and at every split, Student passes Kupiec's test at least as often as Gaussian, and somewhere more often.",
    data: "panel",
    check({ of, robustness }) {
      const leads = kupiecLeads(of, robustness.trainFractions);
      return [Math.min(...leads) >= 0 && Math.max(...leads) > 0, `Student's lead in tests passed: ${span(leads, 0)}.`];
    },
  },
];
