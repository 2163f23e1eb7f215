#pragma once

#include "core/stability/guarantees.h"
#include "core/stability/peak_gain.h"
#include "core/support/search.h"

namespace stabscope {

/// The limits on the step that guarantees.h leaves out.

/// The guarantees that do not depend on p.
[[nodiscard]] Guarantees limitsByMode(const Pair& pair, const Method& method);

/// The share of the safe disc that is left by an A whose skew part has this radius.
[[nodiscard]] double roomBesideSkewPart(double skewRadius, const Method& method);

/// The guarantee from the joint field of values, with the bound on the profile that it rests on.
struct JointGuarantee {
    StepLimit limit;
    Polyline bound;                 ///< points (nu, r); empty if the limit is the paper's without a search
    std::optional<Complex> contact; ///< the (nu, r) of the bound that sets the limit
};
[[nodiscard]] JointGuarantee jointGuarantee(const Pair& pair, const Method& method, double p);

/// The profile as points (nu, r), too high by at most `accuracy` times its largest r. For a large pair it may be higher
/// at the stiff end.
[[nodiscard]] Answer<Polyline> wholeProfile(const Pair& pair, double p, double accuracy);

/// Where to look for the sharp limit of coupled equations.
struct SharpSearch {
    std::function<double()> guaranteed; ///< a step below which every delay is known to be stable
    /// An earlier value. The search then starts beside it and follows only the gain's peaks, and gives an estimate.
    std::optional<double> near;
};

/// The first h at which the loop gain
///
///     max over |zeta| = 1 of the spectral radius of  h sigmaStar (rho I + h sigma A)^-1 B
///
/// reaches 1, or rho + h sigma A stops being stable. Below it every delay is stable, and just above it some delay is
/// not. It is 0 when the equation itself is unstable or marginal for some delay. docs/mathematics.md derives it,
/// also for several terms. `blocks` and `peak` are the pair's.
[[nodiscard]] StepLimit sharpLimitOf(const Pair& pair, const Blocks& blocks, const PeakGain& peak, const Method& method,
                                     const SharpSearch& where);
/// The eigenvalues of A. For a large Hermitian A, a sample of the interval that holds them.
[[nodiscard]] std::vector<Complex> sampledEigenvalues(const Pair& pair);

/// A larger block is searched more coarsely.
constexpr Index largestCheapBlock = 12;

/// Beyond h |lambda| = 1e4 every mode is stiff and the answers change slowly; at 1e14 they equal those for h = inf.
constexpr double stiffStep = 1e4;
constexpr double asymptoticStep = 1e14;
/// From the stiff step on, searches go up by this much in ln h.
constexpr double stiffStride = 4.6;
/// The curvature in ln h of ln(gain), or of a root's damping, is at most this, unless a pole just misses the circle.
constexpr double usualCurvature = 3;
/// The least modulus of a root of det(s M + A - B_0), estimated.
[[nodiscard]] double slowestRateOf(const Block& block);

/// The first step in the range at which rho M + h sigma A - h sigmaStar B_0 is unstable, to 1e-6. It counts roots on a
/// grid of steps that includes the ascending `suspects`. Nothing if a count fails. The undelayed equation must be
/// stable.
[[nodiscard]] std::optional<double> undelayedLimit(const Matrices& matrices, const Method& method, Interval steps,
                                                   const std::vector<double>& suspects);

/// The longest step that firstUnstableStep should try: 1000 times the longest delay, or the longest step whose stencils
/// fit. Without a delay it is the step at which even the slowest root, of modulus `rate`, is stiff.
[[nodiscard]] double longestSearchedStep(const Method& method, const std::vector<double>& taus, double rate);

enum class StepScan {
    Rough, ///< for an estimate: some step at which stability is lost, and usually near the first
    Close,
};

/// The first h in `steps` at which the scheme is unstable for these delays, and infinity if none is. The equation must
/// be stable, and so must the steps below the range. It comes from a search, which may miss a very narrow window.
[[nodiscard]] StepLimit firstUnstableStep(const Blocks& blocks, const Method& method, const std::vector<double>& taus,
                                          Interval steps, StepScan scan = StepScan::Close);

} // namespace stabscope
