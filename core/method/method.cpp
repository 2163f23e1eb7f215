#include "core/method/method.h"

#include "core/support/error.h"
#include "core/support/limits.h"
#include "core/support/spelling.h"

#include <fmt/format.h>

#include <algorithm>
#include <charconv>

namespace stabscope {
namespace {

/// An order condition holds when it fails by less than this, relative to its terms: coefficients typed with ten
/// digits pass.
constexpr double orderTolerance = 1e-9;
/// A double root moves by the square root of a coefficient's error.
constexpr double rootTolerance = 1e-6;
/// delta^5 and its square must stay far from underflow, and the stepper's coefficients must resolve it.
constexpr double smallestDelta = 1e-6;

/// The Taylor coefficients of sigma(1 + w) ln(1 + w), up to w^degree.
std::vector<double> timesLogarithm(const Polynomial& sigma, int degree) {
    std::vector<double> series(degree + 1);
    for (int k = 1; k <= degree; ++k)
        for (int j = 0; j <= std::min(sigma.degree(), degree - k); ++j)
            series[j + k] += sigma.aboutOne()[j].real() * (k % 2 == 1 ? 1.0 : -1.0) / k;
    return series;
}

Polynomial truncated(const Polynomial& p, int degree) {
    const auto head = [&](const Polynomial::Coefficients& c) {
        return Polynomial::Coefficients(c.begin(), c.begin() + degree + 1);
    };
    return {head(p.aboutZero()), head(p.aboutOne())};
}

/// Rosales, Seibold, Shirokoff and Zhou's family. IMEX BDF is delta = 1.
Method deltaMethod(std::string name, std::string title, int s, double delta) {
    Polynomial sigma = Polynomial::inZeta({1});
    Polynomial difference = sigma;
    for (int j = 0; j < s; ++j) {
        sigma = sigma * Polynomial({delta - 1, 1}, {delta, 1});
        difference = difference * Polynomial::inZetaMinusOne({0, 1});
    }
    const Polynomial rho = Polynomial::inZetaMinusOne(timesLogarithm(sigma, s));
    return {std::move(name), std::move(title), rho, sigma, truncated(sigma + -1.0 * difference, s - 1), s};
}

Method adamsBashforth2(std::string name, std::string title, const std::vector<double>& sigma) {
    return {std::move(name),
            std::move(title),
            Polynomial::inZeta({0, -1, 1}),
            Polynomial::inZeta(sigma),
            Polynomial::inZeta({-0.5, 1.5}),
            2};
}

Method namedDelta(const std::string& name) {
    const int s = name[5] - '0';
    double delta = 0;
    const char* end = name.data() + name.size();
    if (std::from_chars(name.data() + 7, end, delta).ptr != end || !(delta > 0 && delta <= 1))
        throw InputError(fmt::format("method '{}': δ must be a number with 0 < δ ≤ 1, as in delta{}:0.2", name, s));
    if (delta < smallestDelta)
        throw InputError(fmt::format("method '{}': δ is past the lower limit of {}", name, smallestDelta));
    return deltaMethod(fmt::format("delta{}:{}", s, delta), fmt::format("IMEX δ{}, δ = {}", s, delta), s, delta);
}

/// The largest q with rho = sigma ln(zeta) + O(w^(q+1)), and -1 when rho(1) is not zero.
int orderOf(const Polynomial& rho, const Polynomial& sigma) {
    const int s = rho.degree();
    const std::vector<double> series = timesLogarithm(sigma, 2 * s + 1);
    double size = 0;
    for (const Complex c : rho.aboutZero())
        size += std::abs(c);
    for (int k = 0; k <= 2 * s + 1; ++k)
        if (std::abs((k <= s ? rho.aboutOne()[k].real() : 0) - series[k]) > orderTolerance * size * (1 << k))
            return k - 1;
    return 2 * s;
}

void requireZeroStable(const Polynomial& rho) {
    const std::vector<Complex> roots = rho.roots();
    for (const Complex root : roots) {
        if (std::abs(root) > 1 + rootTolerance)
            throw InputError(fmt::format("the method is not zero-stable (zero-unstable): rho has a root of modulus "
                                         "{:.6g}, outside the unit circle",
                                         std::abs(root)));
        const auto near = [&](Complex other) { return std::abs(other - root) < rootTolerance; };
        if (std::abs(root) > 1 - rootTolerance && std::count_if(roots.begin(), roots.end(), near) > 1)
            throw InputError(
                "the method is not zero-stable (zero-unstable): rho has a repeated root on the unit circle");
    }
}

/// Makes the order conditions hold exactly about zeta = 1, where their round-off would swamp short steps.
void enforceOrder(Method& method) {
    Polynomial::Coefficients rho = method.rho.aboutOne();
    Polynomial::Coefficients sigmaStar = method.sigmaStar.aboutOne();
    const std::vector<double> series = timesLogarithm(method.sigma, method.order);
    std::copy(series.begin(), series.end(), rho.begin());
    std::copy_n(method.sigma.aboutOne().begin(), method.order, sigmaStar.begin());
    method.rho = {method.rho.aboutZero(), rho};
    method.sigmaStar = {method.sigmaStar.aboutZero(), sigmaStar};
}

Method checkedMethod(const std::string& name, const std::vector<double>& rho, const std::vector<double>& sigma,
                     std::vector<double> sigmaStar) {
    if (rho.size() < 2 || rho.back() == 0)
        throw InputError("rho needs at least two coefficients, in ascending powers, and the last must not be 0");
    const std::size_t s = rho.size() - 1;
    limits::require(static_cast<double>(s), limits::methodSteps, "steps in one method");
    while (sigmaStar.size() > s && sigmaStar.back() == 0)
        sigmaStar.pop_back();
    if (sigma.size() != s + 1)
        throw InputError(fmt::format("sigma has {} coefficients; it needs {}, as rho has", sigma.size(), s + 1));
    if (sigmaStar.size() > s)
        throw InputError(
            fmt::format("sigma_star has {} coefficients; to be explicit it can have {} at most", sigmaStar.size(), s));
    sigmaStar.resize(s);

    Method method{name, name, Polynomial::inZeta(rho), Polynomial::inZeta(sigma), Polynomial::inZeta(sigmaStar)};
    const int implicitOrder = orderOf(method.rho, method.sigma);
    method.order = std::min({implicitOrder, orderOf(method.rho, method.sigmaStar), method.steps()});
    const auto atOne = [](const Polynomial& p, int derivative) { return p.aboutOne()[derivative].real(); };
    if (method.order < 0)
        throw InputError(fmt::format("the method is inconsistent: rho(1) is {:.6g}, and must be 0 (write fractions "
                                     "in quotes, as in \"1/3\")",
                                     atOne(method.rho, 0)));
    if (method.order == 0)
        throw InputError(fmt::format("the method is inconsistent: rho'(1) is {:.10g}, and must equal {}(1), which "
                                     "is {:.10g}",
                                     atOne(method.rho, 1), implicitOrder == 0 ? "sigma" : "sigma_star",
                                     atOne(implicitOrder == 0 ? method.sigma : method.sigmaStar, 0)));
    requireZeroStable(method.rho);
    enforceOrder(method);
    return method;
}

/// The literature's spellings: SBDF2, IMEX-BDF2, CNAB, modified CNAB.
std::string catalogueName(std::string name) {
    std::erase_if(name, [](char c) { return c == ' ' || c == '-' || c == '_'; });
    for (const auto& [from, to] : {std::pair{"imex", ""}, {"sbdf", "bdf"}, {"euler", "bdf1"}, {"modified", "m"}})
        if (name.starts_with(from))
            name.replace(0, std::string_view(from).size(), to);
    return name.ends_with("cnab") ? name + "2" : name;
}

bool worksReversed(std::vector<double> rho, std::vector<double> sigma, std::vector<double> sigmaStar) {
    sigma.resize(std::max(sigma.size(), rho.size())); // in descending order, people leave out the zeros at the end
    sigmaStar.resize(std::max(sigmaStar.size() + 1, rho.size()) - 1);
    for (std::vector<double>* coefficients : {&rho, &sigma, &sigmaStar})
        std::reverse(coefficients->begin(), coefficients->end());
    try {
        return checkedMethod("", rho, sigma, sigmaStar).order > 0;
    } catch (const InputError&) {
        return false;
    }
}

} // namespace

const std::vector<Method>& catalogue() {
    static const std::vector<Method> methods = [] {
        std::vector<Method> all;
        for (int s = 1; s <= 6; ++s)
            all.push_back(deltaMethod(fmt::format("bdf{}", s), fmt::format("IMEX BDF{}", s), s, 1));
        all.push_back(adamsBashforth2("cnab2", "CNAB2", {0, 0.5, 0.5}));
        all.push_back(adamsBashforth2("mcnab2", "Modified CNAB2", {1.0 / 16, 6.0 / 16, 9.0 / 16}));
        for (const char* name : {"delta1:0.5", "delta2:0.5", "delta3:0.2", "delta4:0.2", "delta5:0.1"})
            all.push_back(namedDelta(name));
        return all;
    }();
    return methods;
}

Method methodNamed(std::string_view name) {
    const std::string lower = lowerCase(name);
    for (const Method& method : catalogue())
        if (method.name == lower || method.name == catalogueName(lower))
            return method;
    if (lower.size() > 6 && lower.starts_with("delta") && lower[5] >= '1' && lower[5] <= '5' && lower[6] == ':')
        return namedDelta(lower);
    std::string names;
    for (const Method& method : catalogue())
        names += method.name.starts_with("delta") ? "" : method.name + ", ";
    throw InputError(fmt::format("unknown method '{}'; the methods are {}and deltaS:δ with S = 1…5 and 0 < δ ≤ 1 "
                                 "(delta1:δ … delta5:δ, as in delta3:0.2)",
                                 name, names));
}

Method customMethod(const std::string& name, const std::vector<double>& rho, const std::vector<double>& sigma,
                    std::vector<double> sigmaStar) {
    try {
        return checkedMethod(name, rho, sigma, sigmaStar);
    } catch (const InputError& error) {
        if (!worksReversed(rho, sigma, std::move(sigmaStar)))
            throw;
        throw InputError(error.cause() + ". The coefficients seem to be in descending order: list them in ascending "
                                         "powers, with the oldest value's first");
    }
}

std::vector<double> angleGrid(const Method& method) {
    // The roots of sigma lie about |sigma(1)|^(1/s) from 1, which is delta in the delta family.
    const double relative = std::abs(method.sigma.aboutOne()[0] / method.rho.aboutZero().back());
    const double scale = std::min(1.0, std::pow(relative, 1.0 / method.steps()));
    std::vector<double> grid = decadeGrid(1e-7 * scale, 1e-2 * scale, 2);
    for (const std::vector<double>& part : {decadeGrid(1.2e-2 * scale, 0.19, 12), linearGrid(0.22, pi, 96)})
        grid.insert(grid.end(), part.begin(), part.end());
    grid.insert(grid.begin(), 0);
    return grid;
}

} // namespace stabscope
