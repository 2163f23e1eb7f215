#pragma once

#include "core/problem/expression.h"

#include <memory>

namespace stabscope {

/// A formula that has been read, with its names not yet looked up. It can be bound to one set of values after another.
class Formula {
public:
    /// A name as it is used: x, x' or x'(t - 1).
    struct Reference {
        std::string name;
        int primes = 0;
        std::optional<std::string> argument;
        std::shared_ptr<const Formula> parsedArgument; ///< null if that is no formula

        /// Throws InputError if the argument is no formula.
        [[nodiscard]] const Formula& argumentFormula() const;
        [[nodiscard]] std::string spelled() const;
    };
    /// The slot of a reference to the state, and nothing for any other.
    using Resolver = std::function<std::optional<Slot>(const Reference&)>;

    /// Throws InputError with the cause.
    explicit Formula(std::string text);

    [[nodiscard]] const std::string& text() const { return text_; }
    [[nodiscard]] const std::vector<Reference>& references() const { return references_; }
    /// A variable's slot is its place among the references.
    [[nodiscard]] const std::vector<Expression::Step>& steps() const { return steps_; }
    /// Whether it has a number such as 2i.
    [[nodiscard]] bool hasImaginarySuffix() const { return hasImaginarySuffix_; }

    /// Throws InputError for an unknown name, with the nearest known one.
    [[nodiscard]] Expression bind(const Scope& scope, const Resolver& resolver = {}) const;

private:
    std::string text_;
    std::vector<Reference> references_;
    std::vector<Expression::Step> steps_;
    bool hasImaginarySuffix_ = false;
};

/// Whether the name stands for pi, e or the imaginary unit when no scope has it.
[[nodiscard]] bool isBuiltInName(const std::string& name);

} // namespace stabscope
