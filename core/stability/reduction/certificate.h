#pragma once

#include "core/roots/characteristic.h"
#include "core/stability/reduction/reduction.h"

/// Whether what was found for a reduced system holds for the whole.
namespace stabscope {

/// The statements about a reduced system that an answer rests on.
struct Certificate {
    /// The number of roots to the right of a line.
    struct Line {
        Weighting weighting;
        double at = 0;
        std::optional<double> frequency; ///< of a root that lies right beside it
    };
    std::vector<Line> lines;

    /// How many eigenvalues of the equation's loop lie outside the unit circle, at each frequency.
    bool everyDelay = false;
    /// That the scheme's loop has no eigenvalue outside the unit circle, for the steps up to a limit.
    /// Those that are guaranteed need no check.
    struct Steps {
        Method method;
        double limit = 0;
        double guaranteed = 0;
    };
    std::optional<Steps> steps;

    /// For a mere estimate: only its own place is checked, where a subspace usually falls short.
    bool isLocal = false;
};

/// Weights at which the complement of the subspace could change the answer.
struct FailedCheck {
    Weights weights;
    double coupling = 0;
};

/// Whether 0 lies outside the field of values of the whole F, and so outside that of F on every subspace.
using SmallGainTest = std::function<bool(const Weights&)>;

/// The worst failed checks, and none if the certificate holds. Nothing if no subspace of soft modes can show that it
/// holds. `lambdas` encloses the eigenvalues of the whole system's H x = lambda M x.
[[nodiscard]] std::optional<std::vector<FailedCheck>> failedChecksOf(const Certificate& certificate,
                                                                     const Reduction& reduction, Interval lambdas,
                                                                     const SmallGainTest& hasSmallGain);

} // namespace stabscope
