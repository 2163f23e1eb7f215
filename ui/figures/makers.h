#pragma once

// The function behind each kind of figure, and the pieces that several of them share.
#include "core/region/curve.h"
#include "core/stepper/convergence.h"
#include "ui/figures/kinds.h"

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
// sweeps.cpp
Figure rootsFigure(const Scene& scene);
Figure radiusSweepFigure(const Scene& scene);
Figure limitSweepFigure(const Scene& scene);
Figure stepSweepFigure(const Scene& scene);
Figure mapFigure(const Scene& scene, const Preview& preview);
std::string mapInputs(const Scene& scene);
Layer presentStep(const Scene& scene);
Layer presentStepAndDelay(const Scene& scene);
// convergence.cpp
Figure convergenceFigure(const Scene& scene);

// shared.cpp

/// An empty complex plane at equal aspect, with axes named for `variable`, that reaches `extent` from the origin.
Figure complexPlane(const char* variable, double extent);
Layer unitCircle(const std::string& meaning);
Layer unconditionalDisc(const Method& method);
Layer unconditionalGuide(const Method& method);
/// The roots against the unit circle.
Figure rootsPlane(const Roots& roots);
Text titleOf(const Method& method);
/// The pen of the k-th of several components.
Pen componentPen(std::size_t k);
/// The k-th of `count` on the ramp.
Pen familyPen(std::size_t k, std::size_t count, double width);
Text componentName(const Problem& problem, Index index);

/// The part of the mu plane that a figure's curves have to cover, and how finely.
class RegionLayers {
public:
    RegionLayers(const Figure& figure, const Framing& framing);

    /// Gamma_z, and a band where its turns are too dense to draw.
    void addCurve(Figure& figure, const BoundaryCurve& curve, const Layer& style, double share = 1) const;
    [[nodiscard]] Lines region(const Method& method, Delay delay, double z) const;
    /// D_z, Gamma_z and the safe disc.
    void addAll(Figure& figure, const Method& method, Delay delay, double z, const Text& regionName) const;
    /// The outline of another method's region, and its disc.
    void addComparison(Figure& figure, const Method& method, Delay delay, double z) const;

private:
    double reach_;
    Sampling sampling_;
};

/// The mode that the scene has picked, if its pair has modes and it has picked one.
std::optional<Mode> pickedMode(const Scene& scene);
/// z for that mode, or for the stiffest. Nothing unless its lambda is real and positive.
std::optional<double> currentZ(const Scene& scene);

} // namespace stabscope::ui
