import type { FigureExhibit } from "../chart/layout.ts";
import type { FigureId } from "../ids.ts";
import { contaminatedFiltering } from "./contaminated_filtering.ts";
import { contaminationTarget } from "./contamination_target.ts";
import { driverGeometry } from "./driver_geometry.ts";
import { eventPaths } from "./emp_impulse.ts";
import { injection } from "./emp_injection.ts";
import { heavyTails } from "./heavytail.ts";
import { highFrequency } from "./hf.ts";
import { location } from "./location.ts";
import { jumps } from "./misspec.ts";
import { factorial } from "./panel_factorial.ts";
import { permanentBreak } from "./permanent_break.ts";
import { pit } from "./pit.ts";

export const FIGURES: Record<FigureId, FigureExhibit> = {
  driver_geometry: driverGeometry,
  contamination_target: contaminationTarget,
  contaminated_filtering: contaminatedFiltering,
  hf: highFrequency,
  emp_impulse: eventPaths,
  emp_injection: injection,
  heavytail: heavyTails,
  panel_factorial: factorial,
  pit,
  permanent_break: permanentBreak,
  misspec: jumps,
  location,
};
