#include "core/linalg/arithmetic.h"
#include "core/model/lags.h"
#include "core/roots/count.h"
#include "core/roots/rightmost.h"
#include "core/stability/peak_gain.h"
#include "core/stability/reduction/hierarchy.h"
#include "core/stability/reduction/reduced_basis.h"
#include "core/stability/stability_solver.h"
#include "tests/support/checks.h"
#include "tests/support/problems.h"

using namespace stabscope;
using namespace stabscope::testing;

namespace {

Model onALine(int intervals, const std::string& field, const std::string& boundary = "dirichlet") {
    return problemOf(
        fmt::format("tau = 0.7\n[pde]\ndomain = [0, 1]\nintervals = {}\nboundary = '{}'\n[[pde.field]]\n{}", intervals,
                    boundary, field));
}

Model onAPlate(int intervals, const std::string& field) {
    return problemOf(
        fmt::format("tau = 2\n[pde]\ndomain = [[0, 'pi'], [0, 'pi']]\nintervals = {}\n[[pde.field]]\ndiffusion = 1\n{}",
                    intervals, field));
}

/// Diffusion with rough feedback and drift. By the seed it gains an undelayed term, a second delay, complex numbers, a
/// drift in A, a mass matrix or other units of time.
LinearSystem roughSystem(unsigned seed) {
    const auto number = [&](unsigned k) { return 2 * randomNumber(100 * seed + k) - 1; };
    const auto term = [&](unsigned k, double size) {
        return bOf(onALine(400, fmt::format("diffusion = 1\ndelayed = '({} + {}*(x < 0.4))*u + {}*sin(5*x)*u_x'",
                                            size * number(k), size * number(k + 1), size * number(k + 2) / 5)));
    };
    LinearSystem system{{onALine(400, "diffusion = '0.3 + x'").a, {term(0, 12)}}, {0.8 + 0.6 * number(3)}};
    switch (seed % 7) {
    case 1:
        system.terms.push_back(term(4, 3));
        system.hasUndelayed = true;
        break;
    case 2:
        system.terms.push_back(term(4, 3));
        system.delays.push_back(0.41);
        break;
    case 3: system.terms[0] = sumOf(system.terms[0], term(4, 5).scaled({0, 1})); break;
    case 4: system.a = sumOf(system.a, term(4, 8)); break;
    case 5: system.mass = sumOf(identityMatrix(399), system.a.scaled(-3e-7)); break;
    case 6:
        system = {system.transformed([](const Matrix& m) { return m.scaled(1e9); }), {1e-9 * system.delays[0]}};
        break;
    default: break;
    }
    return system;
}

/// Whether a projection vouches for the count of the equation's unstable roots.
bool countsByProjection(const Pair& pair, const std::vector<double>& taus) {
    const std::shared_ptr<const SubspaceHierarchy> hierarchy = SubspaceHierarchy::of(pair, false);
    const auto count = [&](const StabilitySolver&) { return Certificate{{{equationWeighting(taus), 0}}}; };
    return hierarchy && hierarchy->certifies({[](const StabilitySolver&) { return std::nullopt; }, count});
}

} // namespace

class ProjectionTest : public QObject {
    Q_OBJECT

private slots:
    void itAgreesWithTheWholeSystem() {
        for (unsigned seed = 0; seed < seeds(7); ++seed) {
            const LinearSystem system = roughSystem(seed);
            const Pair pair(system);
            QVERIFY(countsByProjection(pair, system.delays));
            const StabilitySolver solver(system);
            const StabilitySolver whole(system, StabilitySolver::Strategy::Direct);
            CHECK_CLOSE(solver.rightmostRoot(system.delays)->x, whole.rightmostRoot(system.delays)->x, 1e-8);
            const Method method = methodNamed(seed % 2 == 0 ? "bdf3" : "bdf2");
            const double h = system.delays.back() / 3.4;
            std::vector<Delay> delays;
            for (const double tau : system.delays)
                delays.push_back(splitDelay(tau, h / 3));
            CHECK_CLOSE(solver.schemeRoots(method, h / 3, delays, 1)->radius,
                        whole.schemeRoots(method, h / 3, delays, 1)->radius, 1e-9);
            const Weighting weighting = equationWeighting(system.delays);
            QCOMPARE(*solver.count(weighting, {}).unstable, *countUnstable(whole.blocks(), weighting).unstable);
            if (system.delays.size() > 1)
                continue;
            CHECK_CLOSE(*solver.delayRanges().critical, *whole.delayRanges().critical, 1e-8);
            CHECK_CLOSE(*solver.sharpLimit(method), *whole.sharpLimit(method), system.hasUndelayed ? 1e-5 : 1e-7);
        }
    }

    void theLimitForThisDelayAgreesWithTheWholeSystem() {
        const LinearSystem system =
            linearSystemOf(onALine(320, "diffusion = 0.1\ndecay = 1\nexplicit = '-u_x'\ndelayed = '-(1 + x)*u'"));
        const auto limitBy = [&](StabilitySolver::Strategy strategy) {
            return *StabilitySolver(system, strategy).firstUnstableStep(methodNamed("bdf2"), system.delays, {0.05, 5});
        };
        const double limit = limitBy(StabilitySolver::Strategy::Any);
        CHECK_CLOSE(limit, limitBy(StabilitySolver::Strategy::Direct), 2e-6);
        const Blocks blocks = blocksOf(Pair(system));
        for (const double h : {limit * (1 - 1e-5), limit * (1 + 1e-5)})
            QCOMPARE(*countUnstable(blocks, schemeWeighting(methodNamed("bdf2"), h, {splitDelay(0.7, h)})).unstable > 0,
                     h > limit);
    }

    /// The root lies so far left that the delayed coupling is a thousand times the other.
    void fieldsAreRebalancedForARootFarToTheLeft() {
        const Model problem = onALine(200, "name = 'u'\ndiffusion = 2\ndelayed = '-0.2*(1 + x)*v'\n[[pde.field]]\nname "
                                           "= 'v'\ndiffusion = 9\nexplicit = 'u'");
        const LinearSystem system = linearSystemOf(problem);
        const Complex root = StabilitySolver(system, StabilitySolver::Strategy::Direct).rightmostRoot({0.7})->x;
        CHECK_CLOSE(StabilitySolver(system).rightmostRoot({0.7})->x, root, 1e-8);
        const Vector<double> units = balancedUnits(system, equationWeighting({0.7}).at(root, true).value);
        QVERIFY(units.maxCoeff() >= 16 * units.minCoeff());
    }

    /// F is tridiagonal and Toeplitz, so each root solves s + lambda_k + 0.5 exp(-s tau) = 0, and lambda_1 has the
    /// rightmost.
    void theRightmostOfACrowdIsReachedWithoutACount() {
        const Blocks blocks =
            blocksOf(Pair(linearSystemOf(onALine(200, "diffusion = 0.02\nexplicit = '-u_x'\ndelayed = '-0.5*u'"))));
        const Weighting weighting = equationWeighting({0.7});
        const auto rootOfMode = [&](int k) {
            const double lambda = 1600 - 2 * std::sqrt(900.0 * 700) * std::cos(k * pi / 200);
            return findRightmost({{Block(Mode{lambda, -0.5})}}, weighting).roots.front().x;
        };
        CHECK_CLOSE(rightmostNear(blocks, weighting, rootOfMode(7) + Complex(0, 2 * pi / 0.7))->x, rootOfMode(1), 1e-8);
    }

    void theCouplingBoundsTheTrueOne() {
        const Model problem = onALine(60, "diffusion = '1 + x'\ndelayed = '-9*(x < 0.3)*u + x*u_x'");
        const Splitting splitting(linearSystemOf(problem), Vector<double>::Ones(problem.size()));
        const Spectrum ends = Pair(problem.a, bOf(problem)).spectrum();
        const EnergyCoordinates<double> coordinates(splitting, {*ends.smallest, *ends.largest}, 5);
        const ReducedBasis<double> subspace = ReducedBasis(coordinates).widened(8);
        const Reduction reduction = subspace.reduction(subspace.complement());
        // det F / (det F_11 det F_22) is a product of factors within the coupling of 1, so no root of F lies where
        // that is below 1.
        const Complex root = StabilitySolver(linearSystemOf(problem)).rightmostRoot({0.7})->x;
        const Weighting weighting = equationWeighting({0.7});
        const Weights atRoot = weighting.at(root, false).value;
        QVERIFY(reduction.coupling(atRoot) >= 1);
        const Weights farLeft = weighting.at(-12, false).value;
        QVERIFY(reduction.complement.relativeThickness(farLeft) > 1 && reduction.coupling(farLeft) == infinity);
        const Weights beside = weighting.at(root + 1e-7, false).value;
        QVERIFY(reduction.coupling(beside) >= 1);
        const ReducedBasis<double> better =
            subspace.corrected({{beside, reduction.residualDirections(beside, 0.25, 4)}});
        QVERIFY(better.reduction(reduction.complement).coupling(beside) < reduction.coupling(beside) / 100);
    }

    void aStiffModeThatGrowsIsNotOverlooked() {
        const Model plain = onALine(500, "diffusion = 1\ndelayed = '-3*x*u'");
        // Feedback on the sawtooth of a few nodes, and delayed anti-diffusion on a short stretch.
        std::vector<Matrix::Entry> sawtooth;
        for (int i = 200; i < 206; ++i)
            for (int j = 200; j < 206; ++j)
                sawtooth.emplace_back(i, j, (i + j) % 2 == 0 ? 1.8e5 : -1.8e5);
        const Matrix stretch = onALine(500, "diffusion = 'abs(x - 0.5) < 0.1 ? 1.02 : 0'").a;
        for (const Matrix& hidden : {Matrix(499, 499, sawtooth), stretch}) {
            const Study study(problemOf(plain.a, sumOf(bOf(plain), hidden)));
            QVERIFY(study.solver()->count(equationWeighting({0}), {}).stability == Stability::Unstable);
            QCOMPARE(*study.sharpLimit(methodNamed("bdf2")), 0);
        }
    }

    void aMethodThatFailsOnStiffModesIsNotCalledStable() {
        const Study study(onAPlate(64, "delayed = '-x*u/4'"));
        const Method adams = customMethod("trapezoid", {-1, 1}, {0.6, 0.4}, {1, 0});
        QVERIFY(study.schemeCount(adams, 0.1).stability != Stability::Stable);
        QVERIFY(!study.sharpLimit(adams) || *study.sharpLimit(adams) < 0.004);
        // Every mode grows, and the feedback is quiet: a subspace would count only its own.
        const RootCount all = study.solver()->count(schemeWeighting(adams, 100, {splitDelay(2, 100)}), {});
        QVERIFY(!all.unstable || *all.unstable == study.pair().size());
        QVERIFY(study.schemeCount(adams, 0.002).stability == Stability::Stable);
    }

    void aConservedMassIsMarginal() {
        const Study study(onALine(4000, "diffusion = '1 + x'\ndelayed = '0.3*sin(7*x)*u_x'", "neumann"));
        QVERIFY(study.equationCount().stability == Stability::Marginal);
        QVERIFY(study.schemeCount(methodNamed("bdf2"), 0.1).stability == Stability::Marginal);
    }

    void platesHaveTheirKnownRoots() {
        const std::string decay = "decay = '-sin(x)^2*sin(y)^2'\n";
        const Study heated(onAPlate(128, decay + "delayed = '(1.31 + sin(x + y))*u'"));
        QVERIFY(std::abs(heated.rightmostRoot()->x + 0.00248842719) < 1e-9);
        CHECK_CLOSE(heated.roots(methodNamed("bdf2"), 0.2)->radius, 0.999502419703, 1e-10);
        QVERIFY(heated.schemeCount(methodNamed("cnab2"), 0.1).stability == Stability::Stable);
        const Study cooled(onAPlate(96, decay + "delayed = '(-3 - x*cos(y)/2)*u'"));
        CHECK_CLOSE(cooled.rightmostRoot()->x, Complex(0.195462078334, 1.24671197391), 1e-9);
        QCOMPARE(*cooled.schemeCount(methodNamed("bdf2"), 0.2).unstable, 2);
        QCOMPARE(cooled.solver()->rootList(equationWeighting({2}), 3)->roots.size(), 3);
    }

    void theUnitsOfAFieldChangeNothing() {
        const auto rootWith = [](const std::string& toU, const std::string& toV) {
            return Study(onAPlate(48, fmt::format("name = 'u'\ndelayed = '-x*u + {}*v'\n[[pde.field]]\nname = 'v'\n"
                                                  "diffusion = 2\ndelayed = '-v - {}*y*u'",
                                                  toU, toV)))
                .rightmostRoot();
        };
        CHECK_CLOSE(rootWith("1e9", "1e-9")->x, rootWith("1", "1")->x, 1e-9);
        CHECK_CLOSE(rootWith("1e9", "0")->x, rootWith("0", "0")->x, 1e-9);
    }

    void commutingModesTooManyToListStillHaveTheirLimit() {
        const Study study(onAPlate(64, "delayed = '-1.5*u'"));
        const double lambda = 2 * std::pow(128 / pi * std::sin(pi / 128), 2);
        const Method method = methodNamed("bdf3");
        QVERIFY(study.pair().simultaneouslyDiagonalizable() == true);
        CHECK_CLOSE(*study.guarantees(method, 0).perMode, -*chi(method, 1.5 / lambda) / lambda, 1e-8);
    }

    void whatCannotBeShownIsLeftOpen() {
        const Study study(onAPlate(64, "delayed = '-(900 + x)*u'"));
        QVERIFY(!study.criticalDelay());
        CHECK_HOLDS(study.criticalDelay().note, "no few modes");
    }
};

QTEST_APPLESS_MAIN(ProjectionTest)
#include "projection_test.moc"
