#pragma once

#include "core/method/method.h"

/// The guarantee for an undelayed explicit term: a convex set that has to lie in D_z with m = 0.
namespace stabscope {

/// The mu within `radius` of a convex polygon, which may be a segment or a point.
struct ThickenedSet {
    Polyline core;
    double radius = 0;

    /// The largest real part.
    [[nodiscard]] double rightEnd() const;
    /// Points of its boundary, counter-clockwise.
    [[nodiscard]] Polyline outline() const;
};

/// Going left from 0, the first z at which the set leaves D_z for m = 0. It is -inf if it never does, and 0 if it is
/// not inside to begin with.
[[nodiscard]] double firstContact(const Method& method, const ThickenedSet& set);

} // namespace stabscope
