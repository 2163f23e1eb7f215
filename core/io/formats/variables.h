#pragma once

#include <string>
#include <vector>

namespace stabscope {

/// A named value in a MATLAB or Octave file.
struct Variable {
    std::string name;
    std::string obstacle; ///< what keeps it from being a matrix, as in "is empty"; nothing for a matrix
};

[[nodiscard]] std::vector<std::string> matrixNames(const std::vector<Variable>& variables);

/// The index of the matrix called `name`, or of the only matrix when `name` is empty. A refusal lists the matrices.
[[nodiscard]] std::size_t chooseVariable(const std::vector<Variable>& variables, const std::string& name);

} // namespace stabscope
