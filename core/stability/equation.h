#pragma once

#include "core/stability/root_search.h"

/// The stability of y' = -A y + B y(t - tau) itself, whatever the scheme.
namespace stabscope {

/// The rightmost root s of det(s I + A - B exp(-s tau)). For a real pair Im s >= 0.
[[nodiscard]] Answer<Root> rightmostRoot(const Transfer& transfer, double tau);

/// The smallest delay at which the equation is not stable: 0 if B - A is not, and infinite if none is.
[[nodiscard]] Answer<double> criticalDelay(const Transfer& transfer);

/// Estimates of the rightmost roots, from a coarse A-stable discretisation. Needs tau > 0.
[[nodiscard]] std::vector<Complex> equationSeeds(const Pair& pair, double tau, std::size_t count);

} // namespace stabscope
