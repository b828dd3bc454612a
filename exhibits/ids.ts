// Names only, so that planning a run loads no drawing code.

export const TABLE_IDS = [
  "catalogue",
  "impulse",
  "repro",
  "hf_diagnostics",
  "sensitivity",
  "filtering_mc",
  "panel_data",
  "emp_var",
  "emp_qlike",
  "emp_mcs_sensitivity",
  "emp_factorial_support",
  "emp_robustness_support",
  "emp_market_calibration",
  "emp_stability",
  "emp_optimiser",
  "emp_parameters_gauss",
  "emp_parameters_student",
] as const;

export const FIGURE_IDS = [
  "driver_geometry",
  "contamination_target",
  "contaminated_filtering",
  "hf",
  "emp_impulse",
  "emp_injection",
  "heavytail",
  "panel_factorial",
  "pit",
  "permanent_break",
  "misspec",
  "location",
] as const;

export const BEYOND_TABLE_IDS = ["periods", "crash", "models", "lead", "refits", "prints"] as const;
export const BEYOND_FIGURE_IDS = ["ranking", "models", "prints"] as const;

export const TABLE_FORMATS = ["csv", "md", "tex"] as const;
export const FIGURE_FORMATS = ["svg", "png", "pdf"] as const;

export type TableId = (typeof TABLE_IDS)[number];
export type FigureId = (typeof FIGURE_IDS)[number];
export type BeyondTableId = (typeof BEYOND_TABLE_IDS)[number];
export type BeyondFigureId = (typeof BEYOND_FIGURE_IDS)[number];
