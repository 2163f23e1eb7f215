#pragma once

#include "core/problem/right_side.h"

/// Constant states y at which the right-hand side is 0, with t held at 0.
namespace stabscope {

/// By Newton's method, damped. Nothing if it does not converge.
[[nodiscard]] std::optional<Vector<Complex>> equilibriumFrom(const Problem& problem, const Vector<Complex>& start);
[[nodiscard]] std::optional<Vector<Complex>> equilibriumFrom(RightSide& side, const Vector<Complex>& start);

/// Whether the right-hand side is 0 but for the round-off of its terms.
[[nodiscard]] bool isBalanced(RightSide& side, const Vector<Complex>& state);

/// Whether Newton's correction is under 1e-6 of the larger of this state and the problem's starting state.
[[nodiscard]] bool isEquilibrium(const Problem& problem, const Vector<Complex>& state);

/// Up to this many unknowns an equilibrium is sought from several starts, and can be written out.
constexpr Index mostListedUnknowns = 64;

/// The nearest that Newton's method reaches from the state, or from multiples of a small one.
[[nodiscard]] std::optional<Vector<Complex>> equilibriumNear(const Problem& problem, const Vector<Complex>& state);

} // namespace stabscope
