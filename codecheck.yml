%YAML 1.1
---
version: https://codecheck.org.uk/spec/config/1.0/
# `npm run replicate` makes every file below. docs/replication.md has the steps.
paper:
  title: "Proper-Score Observation-Driven Filters: Local Geometry, Estimation, and Continuous-Time Limits"
  authors:
    - name: Giulia Livieri
    - name: Gianluca Palmari
manifest:
  - file: outputs/tables/filtering_mc.tex
    comment: Table 1
  - file: outputs/tables/emp_var.tex
    comment: Table 2
  - file: outputs/tables/emp_qlike.tex
    comment: Table 3
  - file: outputs/tables/catalogue.tex
    comment: Table F.4
  - file: outputs/tables/impulse.tex
    comment: Table F.5
  - file: outputs/tables/repro.tex
    comment: Table F.6
  - file: outputs/tables/hf_diagnostics.tex
    comment: Table F.7
  - file: outputs/tables/sensitivity.tex
    comment: Table F.8
  - file: outputs/tables/panel_data.tex
    comment: Table F.9
  - file: outputs/tables/emp_mcs_sensitivity.tex
    comment: Table F.10
  - file: outputs/tables/emp_factorial_support.tex
    comment: Table F.11
  - file: outputs/tables/emp_robustness_support.tex
    comment: Table F.12
  - file: outputs/tables/emp_market_calibration.tex
    comment: Table F.13
  - file: outputs/tables/emp_stability.tex
    comment: Table F.14
  - file: outputs/tables/emp_optimiser.tex
    comment: Table F.15
  - file: outputs/tables/emp_parameters_gauss.tex
    comment: Table F.16
  - file: outputs/tables/emp_parameters_student.tex
    comment: Table F.17
  - file: outputs/figures/driver_geometry.pdf
    comment: Figure 1
  - file: outputs/figures/contamination_target.pdf
    comment: Figure 2
  - file: outputs/figures/contaminated_filtering.pdf
    comment: Figure 3
  - file: outputs/figures/hf.pdf
    comment: Figure 4
  - file: outputs/figures/emp_impulse.pdf
    comment: Figure 5
  - file: outputs/figures/emp_injection.pdf
    comment: Figure 6
  - file: outputs/figures/heavytail.pdf
    comment: Figure 7
  - file: outputs/figures/panel_factorial.pdf
    comment: Figure 8
  - file: outputs/figures/pit.pdf
    comment: Figure 9
  - file: outputs/figures/permanent_break.pdf
    comment: Figure 10
  - file: outputs/figures/misspec.pdf
    comment: Figure 11
  - file: outputs/figures/location.pdf
    comment: Figure 12
  - file: outputs/verify.csv
    comment: Each printed number beside ours
  - file: outputs/conclusions.csv
    comment: Whether each conclusion holds
