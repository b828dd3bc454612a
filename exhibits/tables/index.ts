import { TABLE_IDS, type TableId } from "../ids.ts";
import type { Design, Results } from "../results.ts";
import { buildTable, type Table, type TableExhibit } from "../table.ts";
import { catalogue } from "./catalogue.ts";
import { factorialSupport } from "./emp_factorial_support.ts";
import { marketCalibration } from "./emp_market_calibration.ts";
import { mcsSensitivity } from "./emp_mcs_sensitivity.ts";
import { optimiser } from "./emp_optimiser.ts";
import { parameters } from "./emp_parameters.ts";
import { qlike } from "./emp_qlike.ts";
import { robustnessSupport } from "./emp_robustness_support.ts";
import { stability } from "./emp_stability.ts";
import { valueAtRisk } from "./emp_var.ts";
import { filteringMonteCarlo } from "./filtering_mc.ts";
import { diffusionDiagnostics } from "./hf_diagnostics.ts";
import { impulse } from "./impulse.ts";
import { panelData } from "./panel_data.ts";
import { designs } from "./repro.ts";
import { sensitivity } from "./sensitivity.ts";

export const TABLES: Record<TableId, TableExhibit> = {
  catalogue,
  impulse,
  repro: designs,
  hf_diagnostics: diffusionDiagnostics,
  sensitivity,
  filtering_mc: filteringMonteCarlo,
  panel_data: panelData,
  emp_var: valueAtRisk,
  emp_qlike: qlike,
  emp_mcs_sensitivity: mcsSensitivity,
  emp_factorial_support: factorialSupport,
  emp_robustness_support: robustnessSupport,
  emp_market_calibration: marketCalibration,
  emp_stability: stability,
  emp_optimiser: optimiser,
  emp_parameters_gauss: parameters("G"),
  emp_parameters_student: parameters("T"),
};

export const buildTables = (results: Results, design: Design): Table[] =>
  TABLE_IDS.map((id) => buildTable(id, TABLES[id], results, design));
