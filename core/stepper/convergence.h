#pragma once

#include "core/stepper/stepper.h"

namespace stabscope {

struct Convergence {
    struct Row {
        double h = 0;
        Vector<double> error; ///< by component, at the last time; infinite if the run diverged
        double norm = 0;
    };
    std::vector<Row> rows;
    std::vector<double> orders;          ///< for each pair of neighbouring rows; NaN where a norm is 0 or infinite
    std::optional<double> referenceStep; ///< of the finer run that stood in for an exact solution
    std::vector<std::string> notes;
    std::vector<std::string> generalNotes; ///< those of them that are not about a single step
};

/// Solves with each step in place of settings.h.
[[nodiscard]] Convergence convergence(const Problem& problem, const Settings& settings,
                                      const std::vector<double>& steps);

/// Five steps that divide the delays, each half the one before, from near settings.h down.
[[nodiscard]] std::vector<double> defaultSteps(const Problem& problem, const Settings& settings);

} // namespace stabscope
