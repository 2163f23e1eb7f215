#pragma once

#include "core/system/linear_system.h"

/// From M y' = ... to y' = ...
namespace stabscope {

/// Throws InputError if M is singular to working precision.
void requireInvertibleMass(const Matrix& mass);

[[nodiscard]] bool isDiagonal(const Matrix& matrix);
[[nodiscard]] bool isHermitianPositiveDefinite(const Matrix& matrix);

/// Each X becomes C^-1 X C^-* if M = C C*, and otherwise M^-1 X. They turn dense unless M is diagonal.
[[nodiscard]] Matrices withoutMass(Matrices matrices);

/// False when M^-1 A clearly does not commute with some M^-1 B. It costs one factorisation of M.
[[nodiscard]] bool mayCommuteUnderMass(const Matrices& matrices);

} // namespace stabscope
