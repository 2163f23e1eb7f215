#pragma once

// What the readers of a problem file's tables share.
#include "core/io/problem_file.h"
#include "core/io/toml_table.h"

namespace stabscope {

/// tau and the [parameters] table. Each is evaluated when first used, so they may use each other in any order.
class Constants {
public:
    Constants(const TomlValue& root, const Overrides& overrides);
    Constants(const Constants&) = delete;

    [[nodiscard]] bool has(const std::string& name) const { return entries_.contains(name); }
    [[nodiscard]] double value(const std::string& name);
    /// Without tau, in the order of the file.
    [[nodiscard]] std::vector<Parameter> parameters();

    using Variables = std::map<std::string, Slot>;
    /// The constants and these variables.
    [[nodiscard]] Scope scope(Variables variables = {});

    [[nodiscard]] double number(const TomlValue& value);

private:
    struct Entry {
        std::optional<TomlValue> source;
        std::optional<std::string> override;
        std::optional<double> value;
        bool derived = false;
    };
    std::map<std::string, Entry> entries_;
    std::vector<std::string> order_;
    std::vector<std::string> underway_;
};

[[nodiscard]] Expression readExpression(const TomlValue& value, const Scope& scope);
[[nodiscard]] Matrix readMatrix(const TomlValue& value, const std::filesystem::path& folder, const Scope& scope);

/// Fill in the matrices and the terms. problem.tau must be set.
void readSystem(const TomlValue& table, const std::filesystem::path& folder, Constants& constants, Problem& problem);
void readPde(const TomlValue& table, Constants& constants, Problem& problem);

/// The term at one time. Refuses, at `blamed`, values that are not finite.
[[nodiscard]] Vector<Complex> finiteValues(const Problem& problem, const Term& term, double t, const TomlValue& blamed);

/// How B is taken from a delayed term.
struct Linearisation {
    Term term;
    Vector<Complex> state;
    bool stateIsGiven = false; ///< otherwise it is the history at -tau
    bool termIsGiven = false;  ///< the user wrote the linear term
};
/// Sets problem.b and problem.linearisation.
void linearise(Problem& problem, const Linearisation& how, const TomlValue& blamed);

} // namespace stabscope
