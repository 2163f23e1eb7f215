#pragma once

#include "tests/support/problems.h"

#include <random>

/// Random systems of the kinds that mislead a search for roots.
namespace stabscope::testing {

class Dice {
public:
    explicit Dice(unsigned seed) : generator_(seed) {}

    double uniform(double from = 0, double to = 1) {
        return std::lerp(from, to, static_cast<double>(generator_()) / 0x1p32);
    }
    double logUniform(double from, double to) { return std::exp(uniform(std::log(from), std::log(to))); }
    bool chance(double probability) { return uniform() < probability; }
    Index between(Index least, Index most) {
        return least + static_cast<Index>(uniform() * static_cast<double>(most - least + 1));
    }

    /// With a spectral radius of about 1.
    Dense<double> matrix(Index rows, Index columns) {
        return Dense<double>::NullaryExpr(rows, columns, [&] { return uniform(-1, 1); }) *
               std::sqrt(3.0 / static_cast<double>(std::max(rows, columns)));
    }
    Dense<double> rotation(Index n) {
        const Dense<double> m = matrix(n, n);
        return hermitianEigen<double>(m + m.transpose()).vectors;
    }

private:
    std::mt19937 generator_;
};

enum class Family { Resonances, Graded, HiddenByStiffness, Convection, NearDefective, Repeated, RankOne, Complex };
inline constexpr std::array familyNames{"resonances",     "graded",         "hidden by stiffness", "convection",
                                        "near-defective", "repeated modes", "rank-one B",          "complex"};

struct Awkward {
    Dense<Complex> a, b;           ///< in a form that the oracles can trust
    Dense<Complex> givenA, givenB; ///< the same system as the product gets it
    double rate = 1;               ///< no root that matters is faster
};

inline Dense<double> similar(const Dense<double>& q, const Dense<double>& m) {
    return product<double>(product<double>(q, m), q.transpose());
}

inline Dense<Complex> inUnits(const Vector<double>& units, const Dense<Complex>& m) {
    return units.asDiagonal() * m * units.cwiseInverse().asDiagonal();
}

inline Vector<double> randomUnits(Dice& dice, Index d) {
    return Vector<double>::NullaryExpr(d, [&] { return dice.logUniform(1e-9, 1e9); });
}

/// Lightly damped oscillators. Most are fed back too weakly to matter, and any of them may be the one that does.
inline void fillResonances(Dice& dice, Dense<double>& a, Dense<double>& b) {
    const Index d = a.rows();
    const double coupling = dice.logUniform(1e-5, 1e-2);
    b = coupling * dice.matrix(d, d);
    a(d - 1, d - 1) = 1;
    for (Index i = 0; i + 1 < d; i += 2) {
        const double omega = dice.uniform(0.3, 5);
        const double damping = omega * dice.logUniform(1e-4, 3e-2);
        a.block<2, 2>(i, i) << damping, omega, -omega, damping;
        b(i, i) +=
            2 * damping * (dice.chance(1.5 / static_cast<double>(d)) ? dice.uniform(-3, 3) : dice.uniform(-0.9, 0.9));
    }
}

/// Eighteen orders of magnitude, with feedback in proportion that can only be too strong on the soft modes.
inline void fillGraded(Dice& dice, Dense<double>& a, Dense<double>& b, bool coupled) {
    const Index d = a.rows();
    Vector<double> root(d);
    Vector<double> share(d);
    for (Index i = 0; i < d; ++i) {
        const double lambda = i == 0   ? 1e10
                              : i == 3 ? 1e-8
                              : i < 3  ? dice.uniform(0.5, 2)
                                       : dice.logUniform(1e-8, 1e10);
        root[i] = std::sqrt(lambda);
        share[i] = lambda < 2 ? 1.2 : 0.45;
    }
    Dense<double> shape = Dense<double>::Identity(d, d);
    Dense<double> x = dice.uniform(0.3, 1.3) * share.asDiagonal() * dice.matrix(d, d) * share.asDiagonal();
    if (coupled) {
        const Dense<double> k = 0.1 * dice.matrix(d, d);
        shape += dice.chance(0.5) ? Dense<double>(k + k.transpose()) : k;
    } else {
        for (Index j = 0; j < d; ++j)
            for (Index i = 0; i < d; ++i)
                x(i, j) *= i == j || (root[i] < 2 && root[j] < 2 && root[i] > 0.1 && root[j] > 0.1) ? 1.5 : 0;
        x(0, 0) = 0.3;
    }
    a = root.asDiagonal() * shape * root.asDiagonal();
    b = root.asDiagonal() * x * root.asDiagonal();
}

inline Awkward awkwardSystem(Family family, Index d, Dice& dice) {
    Dense<double> a = Dense<double>::Zero(d, d);
    Dense<double> b = dice.logUniform(0.1, 2.5) * dice.matrix(d, d);
    Vector<double> units = dice.chance(0.3) ? randomUnits(dice, d) : Vector<double>::Ones(d);
    bool rotated = true;
    double rate = 5;
    switch (family) {
    case Family::Resonances: fillResonances(dice, a, b); break;
    case Family::Graded:
    case Family::HiddenByStiffness:
        fillGraded(dice, a, b, family == Family::Graded);
        rotated = false;
        rate = 8;
        break;
    case Family::Convection: {
        a.diagonal().setConstant(dice.uniform(1.6, 3));
        a.diagonal(1).setConstant(-0.8);
        a.diagonal(-1).setConstant(dice.chance(0.7) ? -0.8 : 0.8);
        b = Dense<double>(dice.uniform(-2, 1) * Dense<double>::Identity(d, d) +
                          Dense<double>(b.diagonal().asDiagonal()));
        const double ratio = dice.logUniform(1.2, 30);
        units = Vector<double>::NullaryExpr(d, [&](Index i) { return std::pow(ratio, i); });
        rotated = false;
        break;
    }
    case Family::NearDefective:
        for (Index i = 0; i < d; ++i) {
            const bool chained = i % 3 != 0 && dice.chance(0.8);
            a(i, i) = chained ? a(i - 1, i - 1) + dice.logUniform(1e-14, 1e-3) : dice.logUniform(0.1, 3);
            if (chained)
                a(i - 1, i) = dice.uniform(0.5, 2);
        }
        if (dice.chance(0.5))
            b = Dense<double>(dice.uniform(-1.5, 0.5) * Dense<double>::Identity(d, d) +
                              dice.logUniform(1e-12, 1e-2) * b);
        break;
    case Family::Repeated: {
        const Index size = std::min<Index>(d / 2, dice.between(1, 3));
        const Dense<double> ownA = Dense<double>::Identity(size, size) + 1.2 * dice.matrix(size, size);
        const Dense<double> ownB = dice.logUniform(0.2, 2) * dice.matrix(size, size);
        a.setIdentity();
        b *= dice.chance(0.5) ? 0 : dice.logUniform(1e-12, 1e-3);
        for (Index i = 0; i + size <= d; i += size) {
            a.block(i, i, size, size) = ownA;
            b.block(i, i, size, size) += ownB;
        }
        break;
    }
    case Family::RankOne: b = dice.logUniform(0.5, 5) * dice.matrix(d, 1) * dice.matrix(1, d); [[fallthrough]];
    case Family::Complex:
        a = dice.logUniform(0.1, 1.2) * dice.matrix(d, d);
        a.diagonal() += Vector<double>::NullaryExpr(d, [&] { return dice.logUniform(0.3, 3); });
        rate = 7;
    }
    if (rotated) {
        const Dense<double> q = dice.rotation(d);
        a = similar(q, a);
        b = similar(q, b);
    }
    Awkward system{a.cast<Complex>(), b.cast<Complex>(), {}, {}, rate};
    if (family == Family::Complex) {
        system.a.imag() = dice.matrix(d, d);
        system.b.imag() = 0.3 * dice.matrix(d, d);
    }
    system.givenA = inUnits(units, system.a);
    system.givenB = inUnits(units, system.b);
    return system;
}

} // namespace stabscope::testing
