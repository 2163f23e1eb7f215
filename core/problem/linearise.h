#pragma once

#include "core/problem/problem.h"

namespace stabscope {

/// How B is taken from a delayed term.
struct Linearisation {
    enum class Point {
        History, ///< at t = -tau
        Given,   ///< linearize_at
        Found,   ///< by Newton's method from equilibrium_near
    };
    Term term;
    Vector<Complex> state;
    Point point = Point::History;
    bool termIsGiven = false; ///< the user wrote the linear term
};

/// Sets problem.b, problem.linearised and problem.linearisation. Throws InputError where the term has no derivative.
void linearise(Problem& problem, const Linearisation& how);

/// "y = 1, 0.5" for a short state, and otherwise its largest entry.
[[nodiscard]] std::string describeState(const Vector<Complex>& state);

} // namespace stabscope
