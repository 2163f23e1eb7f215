#pragma once

#include "core/analysis/charts/continuation.h"

#include <set>

namespace stabscope {

/// The frequencies omega, per unit time, at which roots can cross. Stability lobes repeat as omega tau gains 2 pi.
struct Resonance {
    double highest = 0;       ///< above this frequency the loop gain is below 1
    double peak = notANumber; ///< the frequency of the largest loop gain; NaN if the gain stays below 1
    double doubt = 0;         ///< how much lower `highest` may be, if it was taken from other parameter points
};

/// The count of unstable roots at one parameter point, for the equation or for the scheme.
struct PointCount {
    enum class Kind {
        Counted,
        Marginal,  ///< no root is unstable, and one lies on the stability boundary
        Unusable,  ///< the method cannot take this step
        Undecided, ///< the count failed, or there is no linearisation
        Absent,    ///< the branch of equilibria has ended, or the model is invalid here
    };
    /// The value of `unstable` when one unstable root is known and a full count would follow hundreds of turns.
    static constexpr std::int64_t many = std::numeric_limits<std::int32_t>::max();

    Kind kind = Kind::Absent;
    std::int64_t unstable = 0;
    /// The stability margin, about |Re s| of the root nearest to the boundary, and its |Im s|; both per unit time.
    double margin = infinity;
    double frequency = 0;
    std::vector<double> delays;
    double h = 0;                   ///< of the scheme; 0 for the equation
    std::vector<Complex> nearRoots; ///< estimates of the few nearest to the boundary, in that order and per unit time
    Resonance resonance;            ///< left to the caller, since it costs as much as the count

    [[nodiscard]] bool isStable() const { return kind == Kind::Counted && unstable == 0; }
    [[nodiscard]] bool hasCount() const { return kind == Kind::Counted || kind == Kind::Marginal; }
    [[nodiscard]] bool isAlike(const PointCount& other) const {
        return kind == other.kind && unstable == other.unstable;
    }
};

[[nodiscard]] PointCount countAt(const std::optional<SystemAtPoint>& system, Side side);

[[nodiscard]] Resonance resonanceAt(std::optional<SystemAtPoint> system, Side side);
/// An estimate for the parameter point halfway between two others.
[[nodiscard]] Resonance resonanceBetween(const Resonance& a, const Resonance& b);
/// An estimate of the largest change of omega tau between two parameter points, in radians.
[[nodiscard]] double lobePhaseBetween(const PointCount& a, const PointCount& b);

/// How many multiples of h a delay passes between two parameter points. The scheme's roots ripple with each.
[[nodiscard]] double ripplesBetween(const std::vector<double>& delays, double h, const std::vector<double>& otherDelays,
                                    double otherH);
[[nodiscard]] inline double ripplesBetween(const PointCount& a, const PointCount& b) {
    return ripplesBetween(a.delays, a.h, b.delays, b.h);
}

/// The frequency of the unstable root that is nearest to the stability boundary.
[[nodiscard]] double frequencyOfLeastUnstable(const SystemAtPoint& system, Side side);

/// The rightmost s, or ln(zeta) / h. NaN if no count confirms it.
[[nodiscard]] Complex rightmostRootAt(const SystemAtPoint& system, Side side);

/// Notes on the parameter points that are neither stable nor unstable, for the kinds that occurred.
[[nodiscard]] std::vector<std::string> notesOnKinds(const Continuation& continuation,
                                                    const std::set<PointCount::Kind>& kinds);

} // namespace stabscope
