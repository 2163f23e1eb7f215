#pragma once

// The function behind each kind of figure.
#include "ui/figures/kinds.h"
#include "ui/figures/styles.h"

namespace stabscope::ui {

// plane.cpp
Figure planeFigure(const Scene& scene);
Figure fieldsFigure(const Scene& scene);
// scalar.cpp
Figure gammaFigure(const Scene& scene);
Figure probeRootsFigure(const Scene& scene);
Figure probeSolutionFigure(const Scene& scene);
// radius.cpp
Figure psiFigure(const Scene& scene);
Figure branchesFigure(const Scene& scene);
Figure slopeFigure(const Scene& scene);
Figure chiFigure(const Scene& scene);
// solution.cpp
Figure solutionFigure(const Scene& scene);
Figure errorFigure(const Scene& scene);
Figure phaseFigure(const Scene& scene);
Figure linearisationFigure(const Scene& scene);
// space.cpp
Figure heatmapFigure(const Scene& scene);
Figure surfaceFigure(const Scene& scene);
Figure profileFigure(const Scene& scene);
Figure modeFigure(const Scene& scene);
// disturbance.cpp
Figure disturbanceFigure(const Scene& scene);
// roots.cpp
Figure rootsPlane(const Roots& roots);
Figure rootsFigure(const Scene& scene);
// sweeps.cpp
Figure radiusSweepFigure(const Scene& scene);
Figure limitSweepFigure(const Scene& scene);
Figure stepSweepFigure(const Scene& scene);
Figure mapFigure(const Scene& scene, const Preview& preview);
ProblemInputs mapInputs(const Scene& scene);
Layer presentStep(const Scene& scene);
Layer presentStepAndDelay(const Scene& scene);
// charts.cpp
Figure spectrumFigure(const Scene& scene);
Figure thresholdFigure(const Scene& scene);
Figure chartFigure(const Scene& scene, const Preview& preview);
ProblemInputs chartInputs(const Scene& scene);
Layer presentPlace(const Scene& scene);
Layer presentValueGuide(const Scene& scene);
// convergence.cpp
Figure convergenceFigure(const Scene& scene);

} // namespace stabscope::ui
