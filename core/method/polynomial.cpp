#include "core/method/polynomial.h"

#include "core/linalg/dense.h"

#include <algorithm>

namespace stabscope {
namespace {

using Coefficients = Polynomial::Coefficients;

bool nearerOne(Complex zeta) {
    return zeta.real() > 0.5;
}

/// The coefficients of p(x + shift), by repeated synthetic division.
Coefficients taylorShift(Coefficients p, double shift) {
    for (std::size_t i = 0; i + 1 < p.size(); ++i)
        for (std::size_t j = p.size() - 1; j-- > i;)
            p[j] += shift * p[j + 1];
    return p;
}

Complex horner(const Coefficients& p, Complex x) {
    Complex sum = 0;
    for (std::size_t j = p.size(); j-- > 0;)
        sum = sum * x + p[j];
    return sum;
}

Coefficients differentiate(const Coefficients& p) {
    Coefficients slope;
    for (std::size_t j = 1; j < p.size(); ++j)
        slope.push_back(static_cast<double>(j) * p[j]);
    return slope;
}

Coefficients add(Coefficients a, const Coefficients& b) {
    a.resize(std::max(a.size(), b.size()));
    for (std::size_t j = 0; j < b.size(); ++j)
        a[j] += b[j];
    return a;
}

Coefficients convolve(const Coefficients& a, const Coefficients& b) {
    Coefficients c(a.size() + b.size() - 1);
    for (std::size_t i = 0; i < a.size(); ++i)
        for (std::size_t j = 0; j < b.size(); ++j)
            c[i + j] += a[i] * b[j];
    return c;
}

std::vector<Complex> companionRoots(Coefficients p) {
    std::vector<Complex> roots;
    for (; p.size() > 1 && p.back() == 0.0; p.pop_back())
        roots.emplace_back(infinity);
    const auto n = static_cast<Index>(p.size()) - 1;
    if (n < 1)
        return roots;
    Dense<Complex> companion = Dense<Complex>::Zero(n, n);
    companion.diagonal(-1).setOnes();
    for (Index j = 0; j < n; ++j)
        companion(0, j) = -p[n - 1 - j] / p.back();
    const Vector<Complex> values = eigenvalues(std::move(companion));
    roots.insert(roots.end(), values.begin(), values.end());
    return roots;
}

} // namespace

Zeta Zeta::fromLog(Complex x) {
    const double halfSine = std::sin(x.imag() / 2);
    const double sine = std::abs(x.imag()) == pi ? 0 : 2 * halfSine * std::cos(x.imag() / 2);
    const Complex turn(-2 * halfSine * halfSine, sine); // exp(i theta) - 1
    if (x.real() == 0)
        return {1.0 + turn, turn};
    const double modulus = std::exp(x.real());
    return {modulus * (1.0 + turn), std::expm1(x.real()) + modulus * turn};
}

Polynomial::Polynomial(Coefficients aboutZero, Coefficients aboutOne)
    : aboutZero_(std::move(aboutZero)), aboutOne_(std::move(aboutOne)) {}

Polynomial Polynomial::inZeta(const std::vector<double>& coefficients) {
    const Coefficients p(coefficients.begin(), coefficients.end());
    return {p, taylorShift(p, 1)};
}

Polynomial Polynomial::inZetaMinusOne(const std::vector<double>& coefficients) {
    const Coefficients p(coefficients.begin(), coefficients.end());
    return {taylorShift(p, -1), p};
}

Complex Polynomial::operator()(const Zeta& zeta) const {
    return nearerOne(zeta.value) ? horner(aboutOne_, zeta.w) : horner(aboutZero_, zeta.value);
}

Polynomial Polynomial::derivative() const {
    return {differentiate(aboutZero_), differentiate(aboutOne_)};
}

std::vector<Complex> Polynomial::roots() const {
    std::vector<Complex> roots = companionRoots(aboutOne_);
    for (Complex& root : roots)
        root += 1;
    return std::any_of(roots.begin(), roots.end(), nearerOne) ? roots : companionRoots(aboutZero_);
}

double Polynomial::largestRootModulus() const {
    double largest = 0;
    for (const Complex root : roots())
        largest = std::max(largest, std::abs(root));
    return largest;
}

Polynomial operator+(const Polynomial& a, const Polynomial& b) {
    return {add(a.aboutZero_, b.aboutZero_), add(a.aboutOne_, b.aboutOne_)};
}

Polynomial operator*(const Polynomial& a, const Polynomial& b) {
    return {convolve(a.aboutZero_, b.aboutZero_), convolve(a.aboutOne_, b.aboutOne_)};
}

Polynomial operator*(Complex factor, const Polynomial& a) {
    return Polynomial({factor}, {factor}) * a;
}

} // namespace stabscope
