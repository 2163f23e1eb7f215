#pragma once

#include "core/analysis/charts/cell_rules.h"
#include "core/analysis/charts/faces.h"
#include "core/analysis/charts/system_grid.h"

namespace stabscope {

/// A probe lies this far from the boundary of a stable face: half the chart's accuracy, as a share of the spans.
constexpr double probeOffset = 1e-3;

/// A root count that checks the curves.
struct Probe {
    ParameterPoint place;
    bool expectsStable = true;
    PointCount count;
};

/// The probes of one chart. The grid and the curves must outlive them.
class Probes {
public:
    /// None is placed where `isLeftOut`.
    Probes(const SystemGrid& grid, Side side, const CurveSet& curves, std::function<bool(ParameterPoint)> isLeftOut)
        : grid_(grid), side_(side), curves_(curves), isLeftOut_(std::move(isLeftOut)) {}

    [[nodiscard]] const std::vector<Probe>& counted() const { return counted_; }

    void wantAt(ParameterPoint place) { wanted_.push_back({place}); }
    /// Beside the curves that bound a stable face.
    void wantAround(const Face& face);
    /// At the ends of the part of each line that lies in a stable face.
    void wantAlong(const std::vector<SpikeLine>& lines, const Face& face);
    /// Counts the probes that are wanted, and returns them.
    std::vector<Probe> countWanted();

private:
    /// Unless a probe with that count lies within `clearance`, or the place cannot tell.
    void want(const Probe& probe, double clearance);

    const SystemGrid& grid_;
    Side side_;
    const CurveSet& curves_;
    std::function<bool(ParameterPoint)> isLeftOut_;
    std::vector<Probe> counted_;
    std::vector<Probe> wanted_;
};

} // namespace stabscope
