#pragma once

#include "core/analysis/charts/point_count.h"

#include <unordered_map>

/// Root counts at the points of a square lattice, in cells that are halved adaptively.
namespace stabscope {

/// The number of finest cells along each span.
constexpr int latticeSize = 2048;

struct LatticePoint {
    int x = 0;
    int y = 0;

    [[nodiscard]] int key() const { return x * (latticeSize + 1) + y; }
    [[nodiscard]] ParameterPoint place() const { return ParameterPoint(x, y) / static_cast<double>(latticeSize); }
    /// The same, but at least this far inside the frame.
    [[nodiscard]] ParameterPoint placeInside(double margin) const {
        return {std::clamp(place().real(), margin, 1 - margin), std::clamp(place().imag(), margin, 1 - margin)};
    }
    [[nodiscard]] LatticePoint halfwayTo(LatticePoint other) const { return {(x + other.x) / 2, (y + other.y) / 2}; }
};

struct Cell {
    LatticePoint origin;
    int size = 0;

    /// Counter-clockwise.
    [[nodiscard]] std::array<LatticePoint, 4> corners() const {
        return {{origin, {origin.x + size, origin.y}, {origin.x + size, origin.y + size}, {origin.x, origin.y + size}}};
    }
};

/// The cell of this size that holds the parameter point, or is nearest to it.
[[nodiscard]] inline Cell cellAround(ParameterPoint place, int size) {
    const auto origin = [size](double share) {
        return std::clamp(static_cast<int>(share * latticeSize) / size * size, 0, latticeSize - size);
    };
    return {{origin(place.real()), origin(place.imag())}, size};
}

struct Lattice {
    std::unordered_map<int, PointCount> counts; ///< by the point's key
    std::vector<Cell> cells;                    ///< they tile the square

    [[nodiscard]] const PointCount& at(LatticePoint point) const { return counts.at(point.key()); }
    /// The cell's corners and the points that finer neighbours have counted between them, counter-clockwise.
    [[nodiscard]] std::vector<LatticePoint> perimeterOf(const Cell& cell) const;
};

/// A closed polygon of parameter points, with the frequency of the root that crosses at each; NaN where none does.
struct Outline {
    Polyline points;
    std::vector<double> frequencies;
};

/// The outlines of the points whose counts satisfy `holds`. Between two counted points the boundary is the zero of the
/// interpolated stability margin, and otherwise the midpoint.
[[nodiscard]] std::vector<Outline> outlinesOf(const Lattice& lattice,
                                              const std::function<bool(const PointCount&)>& holds);

} // namespace stabscope
