#pragma once

#include "core/stability/guarantees.h"
#include "core/stability/transfer.h"

namespace stabscope {

/// The first h at which the loop gain
///
///     max over |zeta| = 1 of the spectral radius of  h sigmaStar (rho I + h sigma A)^-1 B
///
/// reaches 1, or rho + h sigma A stops being stable. Below it every delay is stable, and just above it some delay is
/// not. It is 0 when the equation itself is unstable or marginal for some delay. docs/mathematics.md derives it,
/// also for several terms.
[[nodiscard]] StepLimit sharpLimit(const Transfer& transfer, const Method& method);

} // namespace stabscope
