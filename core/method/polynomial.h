#pragma once

#include "core/support/numbers.h"

#include <vector>

namespace stabscope {

/// A point of the zeta plane, with w = zeta - 1 kept to full relative precision.
struct Zeta {
    Complex value;
    Complex w;

    [[nodiscard]] static Zeta at(Complex zeta) { return {zeta, zeta - 1.0}; }
    /// exp(x)
    [[nodiscard]] static Zeta fromLog(Complex x);
    /// exp(i theta), and exactly -1 at theta = +-pi
    [[nodiscard]] static Zeta onCircle(double theta) { return fromLog({0, theta}); }
};

/// A polynomial held in powers of zeta and in powers of zeta - 1. Near zeta = 1, where short steps and small delta
/// put everything that matters, only the second form keeps its digits.
class Polynomial {
public:
    using Coefficients = std::vector<Complex>; ///< ascending

    Polynomial() = default;
    Polynomial(Coefficients aboutZero, Coefficients aboutOne);
    [[nodiscard]] static Polynomial inZeta(const std::vector<double>& coefficients);
    [[nodiscard]] static Polynomial inZetaMinusOne(const std::vector<double>& coefficients);

    [[nodiscard]] const Coefficients& aboutZero() const { return aboutZero_; }
    [[nodiscard]] const Coefficients& aboutOne() const { return aboutOne_; }
    /// The highest power that is stored. Its coefficient may be zero.
    [[nodiscard]] int degree() const { return static_cast<int>(aboutZero_.size()) - 1; }
    /// The real part of the coefficient of zeta^power, and 0 beyond the degree.
    [[nodiscard]] double operator[](int power) const { return power <= degree() ? aboutZero_[power].real() : 0; }

    [[nodiscard]] Complex operator()(const Zeta& zeta) const;
    [[nodiscard]] Polynomial derivative() const;
    /// Infinite where the leading coefficient is zero.
    [[nodiscard]] std::vector<Complex> roots() const;
    [[nodiscard]] double largestRootModulus() const;

    friend Polynomial operator+(const Polynomial& a, const Polynomial& b);
    friend Polynomial operator*(const Polynomial& a, const Polynomial& b);
    friend Polynomial operator*(Complex factor, const Polynomial& a);
    bool operator==(const Polynomial&) const = default;

private:
    Coefficients aboutZero_;
    Coefficients aboutOne_;
};

} // namespace stabscope
