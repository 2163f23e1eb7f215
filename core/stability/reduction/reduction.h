#pragma once

#include "core/stability/reduction/enclosure.h"
#include "core/system/linear_system.h"

namespace stabscope {

/// Rouché needs a coupling below 1. Between samples a root comes up to 1.5 times nearer, and the norm is an estimate.
constexpr double trustedCoupling = 0.45;

/// A system on a subspace, with bounds on the rest. In energy coordinates, with 1 for the subspace and 2 for its
/// complement,
///
///     det F = det F_11 det F_22 det(I - F_22^-1 F_21 F_11^-1 F_12).
///
/// Where the last product has a norm below 1 all along a contour, F has the roots of F_11 and F_22 inside it (Rouché).
struct Reduction {
    Matrices matrices;    ///< F_11, in its own modes
    Enclosure complement; ///< of F_22

    std::vector<std::size_t> acting; ///< the indices of the parts that are not 0
    /// Each column holds a matrix, so that a weighted sum is one product.
    Dense<Complex> parts;     ///< (X_j)_11 for each acting part
    Dense<Complex> rightGram; ///< (X_i)_21* (X_j)_21 for each pair of them, with i running faster
    Dense<Complex> leftGram;  ///< the same for the adjoints

    [[nodiscard]] Index size() const { return matrices.a.rows(); }

    /// An estimate of |F_21 F_11^-1 F_12| times a bound on |F_22^-1|. It is infinite where F_22 may be singular.
    [[nodiscard]] double coupling(const Weights& weights) const;

    /// Coordinates in the subspace, a column for each vector.
    struct ResidualDirections {
        Dense<Complex> right; ///< the vectors that F_21 takes furthest out of the subspace
        Dense<Complex> left;  ///< the vectors that F_12* takes furthest out of it
    };
    /// The singular vectors of the coupling whose singular values exceed `least`, and at most `most` of them.
    [[nodiscard]] ResidualDirections residualDirections(const Weights& weights, double least, Index most) const;
};

} // namespace stabscope
