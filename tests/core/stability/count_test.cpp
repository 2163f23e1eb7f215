// Counts of roots and what follows from them: several delays, crossings, and what must not matter.
#include "core/analysis/facts.h"
#include "core/linalg/arithmetic.h"
#include "core/linalg/balance.h"
#include "core/linalg/factors/lu.h"
#include "core/roots/count.h"
#include "core/roots/rightmost.h"
#include "core/stability/step_limits.h"
#include "tests/support/awkward.h"
#include "tests/support/checks.h"
#include "tests/support/oracles.h"

using namespace stabscope;
using namespace stabscope::testing;

namespace {

LinearSystem withSeveralDelays(Dice& dice) {
    const Index d = dice.between(1, 4);
    LinearSystem system{{Dense<double>(Dense<double>::Identity(d, d) + dice.matrix(d, d))}};
    for (Index k = dice.between(2, 3); k > 0; --k) {
        system.terms.emplace_back(Dense<double>(dice.logUniform(0.2, 2) * dice.matrix(d, d)));
        system.delays.push_back(dice.uniform(0.5, 3));
    }
    return system;
}

/// What a change of units or of basis must leave alone.
std::vector<double> invariantsOf(const Dense<Complex>& a, const Dense<Complex>& b) {
    const Analysis analysis = analyze(Study(problemOf(a, b, 1.3)), {.h = 0.21});
    return {analysis.rightmostRoot.value.value().x.real(),
            analysis.roots.value.value().radius,
            analysis.sharp.value.value(),
            analysis.criticalDelay.value.value(),
            analysis.thisDelay.value.value(),
            static_cast<double>(analysis.equationCount.unstable.value.value()),
            static_cast<double>(analysis.schemeCount.unstable.value.value())};
}

Dense<Complex> besides(const Dense<Complex>& m, const Dense<Complex>& other) {
    Dense<Complex> both = Dense<Complex>::Zero(m.rows() + other.rows(), m.rows() + other.rows());
    both.topLeftCorner(other.rows(), other.rows()) = other;
    both.bottomRightCorner(m.rows(), m.rows()) = m;
    return both;
}

} // namespace

class CountTest : public QObject {
    Q_OBJECT

private slots:
    void severalDelaysAreCountedAsTheOraclesCountThem() {
        std::int64_t total = 0;
        for (unsigned seed = 0; seed < seeds(30); ++seed) {
            Dice dice(seed);
            const LinearSystem system = withSeveralDelays(dice);
            const Blocks blocks = blocksOf(Pair(system));
            const std::vector<Complex> roots = collocatedRoots(system, 40);
            const auto unstable = std::count_if(roots.begin(), roots.end(), [](Complex s) { return s.real() > 0; });
            QCOMPARE(countUnstable(blocks, equationWeighting(system.delays)).unstable.value.value(), unstable);
            CHECK_CLOSE(findRightmost(blocks, equationWeighting(system.delays)).roots.front().x.real(),
                        roots.back().real(), 1e-7);

            const Method method = catalogue()[seed % 3];
            const double h = dice.uniform(0.1, 0.25);
            std::vector<Delay> delays;
            for (const double tau : system.delays)
                delays.push_back(splitDelay(tau, h));
            const std::vector<Complex> zetas = companionRoots(system, method, h);
            QCOMPARE(countUnstable(blocks, schemeWeighting(method, h, delays)).unstable.value.value(),
                     std::count_if(zetas.begin(), zetas.end(), [](Complex zeta) { return std::abs(zeta) > 1; }));
            total += unstable;
        }
        QVERIFY(total > 10);
    }

    /// Groups of equal modes have roots just beside the axis, on either side. The others make ln det F large and
    /// smooth.
    void clustersBesideTheLineAreCountedInALargeBlock() {
        constexpr unsigned hardSeed = 314; // an unchecked extrapolation of high order skips a turn here
        for (unsigned seed = hardSeed; seed < hardSeed + seeds(10); ++seed) {
            Dice dice(seed);
            const Index size = dice.between(13, 60);
            const double tau = dice.logUniform(0.2, 5);
            const Weighting weighting = equationWeighting({tau});
            Vector<Complex> lambdas(size);
            Vector<Complex> gains(size);
            std::int64_t expected = 0;
            for (Index k = 0, left = 0; k < size; ++k, --left) {
                if (left == 0) {
                    left = dice.between(1, 8);
                    const Complex s(dice.logUniform(1e-6, 0.1) * dice.uniform(-1, 1), dice.uniform(-10, 10));
                    lambdas[k] = dice.logUniform(0.1, 30);
                    gains[k] = (s + lambdas[k]) * std::exp(s * tau) * (k < size / 3 ? 1 : dice.uniform(0, 0.5));
                } else {
                    std::tie(lambdas[k], gains[k]) = std::pair(lambdas[k - 1], gains[k - 1]);
                }
                expected += countRoots({Block(Mode{lambdas[k], gains[k]}), weighting}, 0).beyond.value();
            }
            const Dense<Complex> basis = Dense<Complex>::Identity(size, size) + 0.1 * randomMatrix(size, seed, true);
            const auto mixed = [&](const Vector<Complex>& values) {
                return Matrix(leftDivide<Complex>(basis, values.asDiagonal() * basis).value());
            };
            QCOMPARE(countRoots({Block(Matrices{mixed(lambdas), {mixed(gains)}}), weighting}, 0).beyond.value(),
                     expected);
        }
    }

    /// The first mode is near the edge of those that are stable at every step, so it often fails in a window of h
    /// alone.
    void theUndelayedLimitOfALargeBlockSkipsNoWindow() {
        constexpr Index size = largestCheapBlock + 2;
        constexpr double gridRatio = 1.06;
        int windows = 0;
        for (unsigned seed = 0; seed < seeds(12); ++seed) {
            Dice dice(seed);
            Dense<Complex> a =
                Vector<Complex>::NullaryExpr(size, [&] { return dice.logUniform(0.1, 100); }).asDiagonal();
            Dense<Complex> b = 0.01 * dice.matrix(size, size).cast<Complex>() * a;
            a(0, 0) = std::polar(a(0, 0).real(), dice.uniform(1.1, 1.5));
            b(0, 0) = std::polar(dice.uniform(0, 0.12), dice.uniform(0, 2 * pi)) * a(0, 0);
            const Method& method = methodNamed(seed % 2 == 0 ? "bdf3" : "bdf4");
            const auto fails = [&](double h) { return companionRadius(a, b, method, h, {}) > 1; };
            const double limit = undelayedLimit({a, {zeroMatrix(size), b}, true}, method, {1e-3, 1e3}, {}).value();
            bool failedBefore = false;
            for (double h = 1e-3; h < limit; h *= gridRatio)
                QVERIFY2(!(std::exchange(failedBefore, fails(h)) && failedBefore), qPrintable(QString::number(seed)));
            QVERIFY(limit == 1e3 || (!fails(limit * (1 - 1e-4)) && fails(limit * (1 + 1e-4))));
            windows += limit < 1e3 && !fails(1e3) ? 1 : 0;
        }
        QVERIFY(windows > 0);
    }

    void rootsWithLargeErrorsAreNotCalledMarginal() {
        const auto count = [](double error) {
            return countUnstable({{Block(Mode{1, 1, error})}}, equationWeighting({1}));
        };
        QVERIFY(count(1e-9).stability == Stability::Marginal);
        QVERIFY(!count(1e-3).stability);
        CHECK_HOLDS(count(1e-3).unstable.note, "ill-conditioned");
    }

    void theCriticalDelayIsTheFirstExactCrossing() {
        int finite = 0;
        for (unsigned seed = 0; seed < seeds(40); ++seed) {
            Dice dice(seed);
            const Awkward system = awkwardSystem(
                std::array{Family::Resonances, Family::RankOne, Family::Complex}[seed % 3], dice.between(2, 6), dice);
            const double critical = Study(problemOf(system.givenA, system.givenB)).criticalDelay().value.value();
            if (critical > 0)
                CHECK_CLOSE(critical, firstCrossingDelay(system.a, system.b), 1e-6);
            finite += critical > 0 && std::isfinite(critical) ? 1 : 0;
        }
        QVERIFY(finite >= 3);
    }

    void unitsBasesAndDecoupledBlocksChangeNothing() {
        // Stiff, far from normal, and stable at every step and delay.
        const Dense<Complex> otherA = parseMatrix("[1e12 3e11; 0 2e12]").dense<Complex>();
        const Dense<Complex> otherB = parseMatrix("[1e-9 0; 1e-9 1e-9]").dense<Complex>();
        for (unsigned seed = 0; seed < seeds(12); ++seed) {
            Dice dice(seed);
            const Index d = dice.between(2, 5);
            const Awkward system =
                awkwardSystem(std::array{Family::Resonances, Family::RankOne, Family::Convection}[seed % 3], d, dice);
            const std::vector<double> expected = invariantsOf(system.a, system.b);
            const Vector<double> units = randomUnits(dice, d);
            const Dense<double> q = dice.rotation(d);
            for (const std::vector<double>& changed :
                 {invariantsOf(inUnits(units, system.a), inUnits(units, system.b)),
                  invariantsOf(similar(q, system.a.real()).cast<Complex>(),
                               similar(q, system.b.real()).cast<Complex>()),
                  invariantsOf(besides(system.a, otherA), besides(system.b, otherB))})
                for (std::size_t k = 0; k < expected.size(); ++k)
                    CHECK_CLOSE(changed[k], expected[k], k == 4 ? 1e-6 : 1e-7);
        }
    }

    void balancingMakesAConvectionMatrixSymmetricInModulus() {
        constexpr Index n = 400; // the units span 1e600
        Dense<double> a = 2 * Dense<double>::Identity(n, n);
        a.diagonal(1).setConstant(-1.0 / 32);
        a.diagonal(-1).setConstant(-32);
        const Matrix scaled = balanced({a}).front();
        for (Index i = 1; i < n; ++i) {
            QCOMPARE(scaled(i, i - 1) * scaled(i - 1, i), 1.0);
            QVERIFY(std::abs(std::log2(std::abs(scaled(i, i - 1)))) <= 1);
        }
    }

    void everyFactorisationGivesTheSameDeterminantAndSolution() {
        for (const Index band : {1, 3, 90}) {
            Dense<Complex> a = randomMatrix(100, band, true);
            a = a.NullaryExpr(100, 100, [&](Index i, Index j) {
                     return std::abs(i - j) <= 1 || std::abs(i - j) == band ? a(i, j) : 0;
                 }).eval();
            const Complex expected = eigenvalues(a).prod();
            CHECK_CLOSE(std::exp(denseLu(a).logDeterminant), expected, 1e-7);
            CHECK_CLOSE(std::exp(sparseLu<Complex>(a.sparseView()).logDeterminant), expected, 1e-7);
            const Vector<Complex> solution = randomMatrix(100, 7, true).col(0);
            const auto errorOf = [&](const auto& solve, Vector<Complex> x) {
                solve(x);
                return (x - solution).norm();
            };
            QVERIFY(errorOf(denseLu(a).solveInPlace, a * solution) < 1e-8);
            QVERIFY(errorOf(denseLu(a, true).solveAdjointInPlace, a.adjoint() * solution) < 1e-8);
            QVERIFY(errorOf(sparseLu<Complex>(a.sparseView()).solveInPlace, a * solution) < 1e-8);
        }
    }
};

QTEST_APPLESS_MAIN(CountTest)
#include "count_test.moc"
