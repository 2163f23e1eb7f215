#pragma once

#include "core/fov/joint_field.h"
#include "core/fov/profile.h"

#include <map>
#include <set>

namespace stabscope {

/// Ascending directions theta, less than a half turn apart, that cover the circle; for a real X, its upper half.
using Angles = std::vector<double>;

/// The planes and points that have been found for one term, and the bounds on its profile that follow from them.
class TermBounds {
public:
    TermBounds(const JointField& field, std::size_t term, const ProfileAllowances& known);

    [[nodiscard]] Angles firstAngles() const;
    void add(const JointProbe& probe, const Support& support);

    /// A lower bound of r(nu), from the convex hull of the points.
    [[nodiscard]] double lowerAt(const Angles& angles, double nu);
    /// An upper bound of r on a cell, from the planes that are best in its middle. It is the segment between the first
    /// and the last of these values, which are at the cell's start, middle and end.
    [[nodiscard]] std::array<double, 3> upperOn(const Angles& angles, Interval cell);
    /// The planes of that bound.
    [[nodiscard]] std::vector<JointProbe> planesAt(const Angles& angles, double nu);

    /// Asks for what narrows the gap between the bounds at nu: it adds to the angles, or else to the probes. False if
    /// that has been tried. `accuracy` is the error in r that a probe can afford.
    bool narrow(Angles& angles, double nu, double accuracy, std::vector<JointProbe>& probes);

private:
    /// What is known in one direction, where the height of a point is Re(exp(-i theta) mu).
    struct Direction {
        Complex turn;                   ///< exp(-i theta)
        std::vector<JointProbe> planes; ///< each line is an upper bound of the heights
        std::vector<JointPoint> hull;   ///< the upper hull of the heights, by ascending nu
        std::size_t pointsInHull = 0;   ///< how many points there were when it was formed
        /// For each edge of the hull, by its two nu: how many points there were at each of its probes.
        std::map<std::pair<double, double>, std::set<std::size_t>> probed;

        [[nodiscard]] double height(Complex mu) const { return mu.real() * turn.real() - mu.imag() * turn.imag(); }
        [[nodiscard]] const JointProbe& bestAt(double nu) const;
        /// The end of the hull's edge at nu, or of the nearest edge.
        [[nodiscard]] std::size_t edgeAt(double nu) const;
        /// On that edge; nothing beyond the hull.
        [[nodiscard]] std::optional<Complex> innerAt(double nu) const;
    };

    Direction& direction(double theta);
    void addPoint(JointPoint point);
    /// `scale` is about the profile at nu.
    bool addProbe(double theta, double nu, double scale, double accuracy, std::vector<JointProbe>& probes);

    Interval nus_;
    std::size_t term_;
    bool isReal_;
    bool isDisc_;
    double radius_;
    std::vector<JointPoint> points_; ///< by ascending nu
    std::map<double, Direction> directions_;
};

} // namespace stabscope
