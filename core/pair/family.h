#pragma once

#include "core/fov/field_of_values.h"
#include "core/pair/spectrum.h"
#include "core/system/linear_system.h"

/// F_p, the field of values of X_p = A^(p/2 - 1) B A^(-p/2), for a Hermitian positive definite A.
namespace stabscope {

/// For any p, by rescaling Q* B Q. Nothing when the powers overflow.
[[nodiscard]] std::optional<FieldOfValues> familyField(const Eigenbasis& basis, double p, const FieldOptions& options);

/// Whether X_p can be applied with a Cholesky factor alone: p = 0, 1 or 2.
[[nodiscard]] bool needsNoDecomposition(double p);

/// For those p. With A = L L* and M = C C*: X_0 = C* A^-1 B C^-*, X_2 = C^-1 B A^-1 C, and X_1 is unitarily similar to
/// L^-1 B L^-*.
[[nodiscard]] FieldOfValues sparseFamilyField(const Matrices& matrices, const Matrix& b, double p,
                                              const FieldOptions& options);

} // namespace stabscope
