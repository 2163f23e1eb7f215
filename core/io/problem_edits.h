#pragma once

#include "core/problem/problem.h"
#include "core/support/error.h"

/// Changes to a problem file's text that keep the rest of it as it is. Each throws InputError if it is not TOML.
namespace stabscope {

/// The text of `problem`, with equilibrium_near in place of linearize_at. A short system gets the numbers of
/// `equilibrium`; any other starts Newton's method from the state at which it is linearised now.
[[nodiscard]] std::string withEquilibriumNear(std::string text, const Problem& problem,
                                              const Vector<Complex>& equilibrium);

/// The name that this error complains of, if a parameter of that name would mend it.
[[nodiscard]] std::optional<std::string> missingParameter(const InputError& error);

/// With a new parameter of the value 1.
[[nodiscard]] std::string withParameter(const std::string& text, const std::string& name);

/// With -A in place of the A of its [system].
[[nodiscard]] std::string withNegatedA(const std::string& text);

/// With this method as its [method]. The values of a table that was there stay, as a comment.
[[nodiscard]] std::string withOwnMethod(std::string text, const Method& method);

} // namespace stabscope
