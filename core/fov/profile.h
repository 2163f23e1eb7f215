#pragma once

#include "core/fov/joint_field.h"
#include <set>

/// The profile of a joint field of values: r(nu), the largest |mu| among the x with that nu, summed over the terms.
namespace stabscope {

/// Points are (nu, r), by ascending nu.
struct Profile {
    Polyline lower; ///< r is at least this at these points
    Polyline upper; ///< r is at most this, all along the segments. It may jump, and then has two points at one nu.
    bool meetsGoal = false;
    /// The planes that bound the stiff end, each as the line of a probe.
    std::vector<JointProbe> stiffPlanes;
};

/// What is sought.
struct ProfileGoal {
    /// From the lower bound so far, a polyline that the upper bound has to get below. It is constant beyond its ends.
    std::function<Polyline(const Polyline& lower)> ceiling;
    /// A subspace need not meet the ceiling where nu is below this share of the largest.
    double resolvedShare = 0;
};

/// What is known of a profile beforehand.
struct ProfileAllowances {
    std::vector<double> radii; ///< an upper bound of each term's numerical radius
    double relativeError = 0;  ///< of r, from round-off in the matrices; both bounds include it
    double absoluteError = 0;  ///< likewise
    std::set<std::size_t>
        discs; ///< the terms whose field is a disc about 0 at every nu, so that one direction tells all
};

/// By branch and bound over nu and theta. As in Johnson's method, support planes bound the profile from above and their
/// eigenvectors from below, and new planes go only where the upper bound is above the goal's ceiling.
[[nodiscard]] Profile profileOf(const JointField& field, const ProfileAllowances& allowances, const ProfileGoal& goal);

/// The height of a polyline with ascending abscissae. At a jump it is the second value, and beyond an end that end's.
[[nodiscard]] double heightAt(const Polyline& polyline, double abscissa);

} // namespace stabscope
