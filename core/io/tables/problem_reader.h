#pragma once

// What the readers of a problem file's tables share.
#include "core/io/matrix_reading.h"
#include "core/io/toml_table.h"
#include "core/problem/linearise.h"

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

    /// The same, but with tau and what is computed from it in the place of t, and with t held at 0. What an
    /// expression then has of t, it has of the delay.
    [[nodiscard]] Scope delayScope(Variables variables = {});
    /// How often tau, or a parameter that is computed from it, has been asked for.
    [[nodiscard]] int delayUses() const { return delayUses_; }

    [[nodiscard]] double number(const TomlValue& value);

private:
    struct Entry {
        std::optional<TomlValue> source;
        std::optional<std::string> override;
        std::optional<double> value;
        bool derived = false;
        bool usesDelay = false;
    };
    std::map<std::string, Entry> entries_;
    std::vector<std::string> order_;
    std::vector<std::string> underway_;
    int delayUses_ = 0;
};

[[nodiscard]] Expression readExpression(const TomlValue& value, const Scope& scope);
[[nodiscard]] MatrixReading readMatrix(const TomlValue& value, const std::filesystem::path& folder, const Scope& scope);

/// Fill in the matrices and the terms. problem.tau must be set.
void readSystem(const TomlValue& table, const std::filesystem::path& folder, Constants& constants, Problem& problem);
void readPde(const TomlValue& table, Constants& constants, Problem& problem);

/// The term at one time. Refuses, at `blamed`, values that are not finite.
[[nodiscard]] Vector<Complex> finiteValues(const Problem& problem, const Term& term, double t, const TomlValue& blamed);

/// A linearisation as a file asks for it.
struct LinearisationKeys {
    Linearisation how;              ///< with the state from which Newton's method starts, if there is a guess
    std::optional<TomlValue> guess; ///< equilibrium_near
    Term termOfDelay;               ///< the same term, read in the scope of the delay
    bool stateUsesDelay = false;    ///< or the forcing, which moves the equilibrium
};
/// Finds the equilibrium if one is asked for, and sets B and what is known about it.
void readLinearisation(Problem& problem, LinearisationKeys keys, const TomlValue& blamed);

} // namespace stabscope
