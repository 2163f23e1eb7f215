#pragma once

#include "core/linalg/krylov.h"
#include "core/linalg/matrix.h"

namespace stabscope {

/// F(X) = {x* X x : |x| = 1}. It may be a point, a segment, a polygon or a disc, or have corners and flat edges.
struct FieldOfValues {
    Polyline boundary; ///< points of F, counter-clockwise; empty when only the radius was asked for
    double radius = 0; ///< the numerical radius, max |F|
    double error = 0;  ///< how much larger the radius may be
    Complex farthest;  ///< a point of F with that modulus
};

struct FieldOptions {
    bool withBoundary = true;
    double boundaryTolerance = 1e-4; ///< the gap between the inner and the outer polygon, relative to the radius
    double radiusTolerance = 1e-9;
};

/// X, known by the Hermitian parts of exp(-i theta) X.
struct HermitianParts {
    Index size = 0;
    bool isReal = false;
    std::function<Operator<Complex>(double theta)> at;
};

[[nodiscard]] HermitianParts hermitianParts(const Matrix& x);
[[nodiscard]] HermitianParts hermitianParts(const Dense<Complex>& x);

/// Johnson's method (SIAM J. Numer. Anal. 15, 1978), with adaptive angles.
[[nodiscard]] FieldOfValues fieldOfValues(const HermitianParts& x, const FieldOptions& options = {});

/// Of a square matrix of any size. Throws InputError if it is not square.
[[nodiscard]] FieldOfValues fieldOfValues(const Matrix& x, const FieldOptions& options = {});

} // namespace stabscope
