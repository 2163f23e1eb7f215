// The guarantee from the joint field of values, its profile, and the scalar problem behind an unstable step.
#include "core/analysis/joint.h"
#include "core/fov/profile.h"
#include "core/linalg/arithmetic.h"
#include "core/region/chi_table.h"
#include "core/region/disc.h"
#include "core/stability/step_limits.h"
#include "core/system/mass.h"
#include "tests/support/checks.h"
#include "tests/support/problems.h"

using namespace stabscope;
using namespace stabscope::testing;

namespace {

/// The promised accuracy of the joint limit, and of the profile against its largest value.
constexpr double jointPromise = 1e-3;

/// A pair in the eigenbasis of its A, and the unitary basis in which it is given.
struct SpectralPair {
    Vector<double> lambda;
    Dense<Complex> x; ///< X_p
    Dense<Complex> basis;
    double p = 0;

    [[nodiscard]] Model model() const {
        const Dense<Complex> b =
            lambda.array().pow(1 - p / 2).matrix().asDiagonal() * x * lambda.array().pow(p / 2).matrix().asDiagonal();
        const Dense<Complex> a = basis * lambda.asDiagonal() * basis.adjoint();
        return problemOf(Dense<Complex>((a + a.adjoint()) / 2), Dense<Complex>(basis * b * basis.adjoint()));
    }

    /// (nu, |mu|) of a vector.
    [[nodiscard]] Complex pointOf(const Vector<Complex>& v) const {
        return Complex(v.cwiseAbs2().dot(lambda.cwiseInverse()), std::abs(v.dot(x * v))) / v.squaredNorm();
    }
};

constexpr std::array pairKindNames{"two unknowns", "repeated eigenvalues", "block-diagonal", "graded", "dense"};

SpectralPair awkwardPair(int kind, unsigned seed) {
    const Index n = kind == 0 ? 2 : 3 + seed % 5;
    const bool complex = seed % 2 == 1;
    const double spread = kind == 3 ? 1e12 : std::pow(10, 0.3 + 3 * randomNumber(seed));
    const std::vector<double> values = logGrid(1, spread, static_cast<int>(n));
    SpectralPair pair{Vector<double>::Map(values.data(), n), randomMatrix(n, seed + 1, complex),
                      Dense<Complex>::Identity(n, n), std::array{0.0, 1.0, 2.0, 0.6, 1.5}[seed / 2 % 5]};
    for (Index i = 1; kind == 1 && i < n; i += 2)
        pair.lambda[i] = pair.lambda[i - 1];
    // Most pairs are weaker on their stiff modes, as those of a PDE are.
    const Vector<double> fading = pair.lambda.array().pow(-0.25 * (seed % 3));
    pair.x = fading.asDiagonal() * pair.x * fading.asDiagonal();
    if (kind == 2)
        pair.x.topRightCorner(n / 2, n - n / 2) = pair.x.bottomLeftCorner(n - n / 2, n / 2).setZero().transpose();
    if (kind != 2 && kind != 3)
        pair.basis =
            hermitianEigen<Complex>(withEigenvalues(linearGrid(1, 2, static_cast<int>(n)), seed, complex)).vectors;
    pair.x *= (0.2 + 0.79 * randomNumber(seed + 2)) / fieldOfValues(Matrix(pair.x), {.withBoundary = false}).radius;
    return pair;
}

/// The least nu |chi(|mu|)| that a random descent over vectors finds, from each eigenvector of A and each mix of two.
double leastOverVectors(const SpectralPair& pair, const Method& method, unsigned seed, int trials) {
    const Index n = pair.lambda.size();
    const auto limitOf = [&](const Vector<Complex>& v) {
        return pair.pointOf(v).real() * -chi(method, pair.pointOf(v).imag()).value_or(0);
    };
    Vector<Complex> best = Vector<Complex>::Unit(n, 0);
    double least = limitOf(best);
    const auto improvesBy = [&](const Vector<Complex>& v) {
        const double limit = limitOf(v);
        return limit < least && (std::tie(best, least) = std::pair(v, limit), true);
    };
    for (Index i = 0; i < n; ++i)
        for (Index j = 0; j <= i; ++j)
            improvesBy(Vector<Complex>::Unit(n, i) + Vector<Complex>::Unit(n, j));
    const Dense<Complex> moves = randomBlock<Complex>(n, trials, seed);
    double reach = 0.5;
    for (Index k = 0; k < trials; ++k) {
        // A soft component must be small to keep nu small.
        const Vector<double> units = (pair.lambda * pair.pointOf(best).real()).cwiseSqrt().cwiseMin(1);
        reach = std::min(
            1.0, reach * (improvesBy(best.normalized() + reach * units.cwiseProduct(moves.col(k))) ? 1.6 : 0.92));
    }
    return least;
}

Model rodWith(const std::string& terms, int intervals) {
    return problemOf(fmt::format("tau = 1\n[pde]\ndomain = [0, 1]\nintervals = {}\n[[pde.field]]\ndiffusion = 1\n{}",
                                 intervals, terms));
}

StepLimit jointOf(const Model& model, const char* method, double p) {
    return Study(model).guarantees(methodNamed(method), p).jointFieldOfValues;
}

/// Within the promise, and not above.
bool isJustBelow(const StepLimit& limit, double exact) {
    if (*limit > exact || *limit < (1 - jointPromise) * exact || !limit.note.empty())
        qWarning("%.9g against %.9g %s", *limit, exact, limit.note.c_str());
    return *limit <= exact && *limit >= (1 - jointPromise) * exact && limit.note.empty();
}

} // namespace

class JointTest : public QObject {
    Q_OBJECT

private slots:
    /// A negligible entry on the diagonal makes the search go round all directions.
    void aOneWayCouplingNeedsOneDirection() {
        const Dense<Complex> a = Vector<Complex>::LinSpaced(6, 1, 60).asDiagonal();
        Dense<Complex> b = Dense<Complex>::Zero(6, 6);
        b.topRightCorner(3, 3) = randomMatrix(3, 5, true);
        const auto limitOf = [&](double radius) {
            const Pair pair(a, Matrix(b).scaled(0.9 / radius));
            return *jointGuarantee(pair, methodNamed("bdf2"), 0).limit;
        };
        const double radius = Pair(a, b).radius(0)->radius;
        const double oneWay = limitOf(radius);
        b(0, 0) = 1e-9;
        QVERIFY(std::isfinite(oneWay));
        CHECK_CLOSE(oneWay, limitOf(radius), jointPromise);
    }

    void theTableOfChiAgreesWithChi() {
        for (const Method& method : catalogue()) {
            Polyline inverse = chiTable(method, 1);
            for (Complex& point : inverse)
                point = {point.imag(), point.real()};
            for (const double r : linearGrid(0.0013, 0.9999, 41))
                CHECK_CLOSE(1 / heightAt(inverse, r), -*chi(method, r), chiTableTolerance);
        }
    }

    void theLimitsOfKnownProblems() {
        QVERIFY(isJustBelow(jointOf(example("noncommuting"), "bdf2", 0), 0.395192615));
        QVERIFY(isJustBelow(jointOf(example("noncommuting"), "bdf3", 0), 0.142721844));
        QVERIFY(isJustBelow(jointOf(example("burgers", {{"n", "2000"}}), "bdf3", 0), 0.875948868));
        QVERIFY(isJustBelow(jointOf(example("burgers", {{"n", "20000"}}), "bdf4", 1), 0.304087140));
        const Guarantees modal = Study(example("coupled-diffusion")).guarantees(methodNamed("bdf3"), 0);
        QVERIFY(isJustBelow(modal.jointFieldOfValues, *modal.perMode));
    }

    void whereThePaperLeavesNothingToGainTheLimitsAreEqual() {
        for (const Model& model : {problemOf("[3 0; 0 3]", "[1 2; 0 1]"), problemOf("[1 0; 0 9]", "[2 0; 1 1]"),
                                   problemOf("[5 1; 1 9]", "[0.1 0; 1 1]"), problemOf("[1 2; 0 9]", "[1 0; 1 1]"),
                                   problemOf("2", "1"), problemOf("[1 0; 0 2]", "[0 0; 0 0]")}) {
            const Guarantees limits = Study(model).guarantees(methodNamed("bdf2"), 0);
            QVERIFY(limits.jointFieldOfValues.value == limits.fieldOfValues.value);
        }
    }

    void theProfilesOfSeveralTermsAddUp() {
        // The radii sum to 1.2, and the profiles to 0.6 at every nu.
        const Study study(
            modelOf({{parseMatrix("[1 0; 0 10]"), {parseMatrix("[0.6 0; 0 0]"), parseMatrix("[0 0; 0 6]")}}, {1, 2}}));
        const Guarantees limits = study.guarantees(methodNamed("bdf2"), 0);
        QCOMPARE(*limits.fieldOfValues, 0.0);
        QVERIFY(isJustBelow(limits.jointFieldOfValues, -*chi(methodNamed("bdf2"), 0.6) / 10));
        const Polyline profile = *profileOf(study, 0);
        for (const Complex point : profile)
            CHECK_CLOSE(point.imag(), 0.6, jointPromise);
    }

    /// With p = 1, nu / |mu| is 1 / |v* B v|, and CNAB2 has |chi(r)| -> 1 / r: the stiffest vectors set the limit.
    void aLimitAtTheStiffEndOfALargeProblemIsFound() {
        const Model rod = rodWith("delayed = '-14*exp(-30*(x - 0.3)^2)*u'", 5000);
        QVERIFY(isJustBelow(jointOf(rod, "cnab2", 1), 1.0 / 14));
    }

    void aStiffPartThatNoSoftModeShowsIsFound() {
        const LinearSystem rod = linearSystemOf(rodWith("delayed = '-8*u'", 4000));
        const Index n = rod.a.rows();
        for (const Complex mu : {Complex(0.35), Complex(-0.35), std::polar(0.35, 0.4), std::polar(0.35, 2.0)}) {
            Sparse<Complex> a = rod.a.sparse<Complex>();
            Sparse<Complex> b = rod.terms.front().sparse<Complex>();
            a.conservativeResize(n + 1, n + 1);
            b.conservativeResize(n + 1, n + 1);
            b.insert(n, n) = mu * (a.insert(n, n) = 1e6);
            const double stiff = -*chi(methodNamed("bdf2"), 0.35) / 1e6;
            QVERIFY(isJustBelow(jointOf(problemOf(a, b), "bdf2", 0), stiff));
        }
    }

    void aSubspaceAgreesWithTheEigenbasis() {
        const Index n = 700;
        const LinearSystem rod = linearSystemOf(rodWith("delayed = '-(3 + 2i*x)*u_x - 5*x*u'", n + 1));
        Sparse<double> mass = identityMatrix(n).real();
        for (Index i = 1; i < n; ++i)
            mass.coeffRef(i, i - 1) = mass.coeffRef(i - 1, i) = 0.2;
        const Matrices matrices{.a = rod.a, .terms = rod.terms, .mass = Matrix(mass)};
        const Pair sparse(matrices);
        const Pair dense(withoutMass(matrices));
        for (const double p : {0.0, 1.0, 1.4})
            CHECK_CLOSE(*jointGuarantee(sparse, methodNamed("bdf3"), p).limit,
                        *jointGuarantee(dense, methodNamed("bdf3"), p).limit, jointPromise);
    }

    void itLiesBetweenThePaperAndTheSharpLimit_data() {
        QTest::addColumn<int>("kind");
        for (int k = 0; k < std::ssize(pairKindNames); ++k)
            QTest::newRow(pairKindNames[k]) << k;
    }

    void itLiesBetweenThePaperAndTheSharpLimit() {
        QFETCH(int, kind);
        // Forming a graded B in floating point moves its mu by this much.
        constexpr double roundOff = 1e-9;
        std::vector<double> shares;
        for (unsigned seed = 1; seed <= seeds(10); ++seed) {
            const SpectralPair pair = awkwardPair(kind, 7 * seed + kind);
            const Method method =
                methodNamed(std::array{"bdf6", "cnab2", "bdf2", "bdf3", "bdf4", "mcnab2", "delta3:0.3"}[seed % 7]);
            const Study study(pair.model());
            const Guarantees limits = study.guarantees(method, pair.p);
            const double joint = *limits.jointFieldOfValues;
            const double sharp = study.sharpLimit(method).value.value_or(infinity);
            const double byVectors = leastOverVectors(pair, method, seed, 150);
            const std::string report =
                fmt::format("seed {}, {}, p = {}: paper {}, joint {}, vectors {}, sharp {} {}", seed, method.name,
                            pair.p, *limits.fieldOfValues, joint, byVectors, sharp, limits.jointFieldOfValues.note);
            QVERIFY2(*limits.fieldOfValues <= joint && joint <= (1 + 1e-7) * sharp &&
                         joint <= (1 + roundOff) * byVectors,
                     report.c_str());
            if (!limits.jointFieldOfValues.note.empty())
                qInfo("%s", report.c_str());
            if (std::isfinite(byVectors))
                shares.push_back(joint / byVectors);
        }
        std::sort(shares.begin(), shares.end());
        qInfo("share of the least over vectors: least %.4f, median %.4f", shares.front(), shares[shares.size() / 2]);
        QVERIFY(shares[shares.size() / 2] > 0.97);
    }

    /// With two unknowns, nu fixes the moduli of x, and the phase between them is all that is left to try.
    void theProfileOfTwoUnknownsIsTheLargestOverAPhase() {
        for (unsigned seed = 1; seed <= seeds(4); ++seed) {
            const SpectralPair pair = awkwardPair(0, seed);
            const Study study(pair.model());
            const Polyline profile = *profileOf(study, pair.p);
            CHECK_CLOSE(profile.front(), Complex(pair.lambda[0], std::abs(pair.x(0, 0))), 1e-9);
            CHECK_CLOSE(profile.back().imag(), std::abs(pair.x(1, 1)), 1e-9);
            for (const double soft : linearGrid(0.001, 0.999, 37)) {
                Complex top;
                for (const double phase : linearGrid(0, 2 * pi, 400))
                    if (const Complex point =
                            pair.pointOf(Eigen::Vector2cd(std::sqrt(soft), std::polar(std::sqrt(1 - soft), phase)));
                        point.imag() >= top.imag())
                        top = point;
                QVERIFY(std::abs(heightAt(profile, 1 / top.real()) - top.imag()) <
                        jointPromise * study.pair().radius(pair.p)->radius);
            }
        }
    }

    void aGrowingRootHasItsOwnPointOutsideItsOwnRegion() {
        const Model rod = rodWith("delayed = '-14*exp(-30*(x - 0.3)^2)*u'", 1000);
        for (const Model& model : {example("noncommuting"), rod}) {
            const Study study(model);
            for (const double p : {0.0, 1.0, 1.5}) {
                const Settings settings{.method = methodNamed("bdf3"), .h = model.size() == 3 ? 0.5 : 0.25, .p = p};
                const ScalarWitness witness = witnessOfInstability(study, settings).value();
                const Roots scalar =
                    allRoots(scalarRecurrence(settings.method, splitDelay(1, settings.h), witness.z, witness.mu));
                QVERIFY(scalar.radius > (1 - 1e-8) * study.roots(settings.method, settings.h)->radius);
                // The point lies under the profile, and so in the joint field of values.
                QVERIFY(std::abs(witness.mu) <
                        (1 + jointPromise) * heightAt(*profileOf(study, p), -witness.z / settings.h));
            }
        }
        QVERIFY(!witnessOfInstability(Study(example("noncommuting")), {.h = 0.7}));
    }

    void aGrowingModeNeedNotBeTheOneThatSetsTheLimit() {
        // BDF2's region reaches out to mu = 1 on the real axis, but without a delay not to -0.5 for a stiff mode.
        const Study study(problemOf("[100 1; 0 20]", "[90 1.25; 0 -10]", 0));
        const Settings settings{.h = 10};
        const ScalarWitness witness = witnessOfInstability(study, settings).value();
        CHECK_CLOSE(witness.mu, Complex(-0.5), 1e-12);
        CHECK_CLOSE(witness.z, -200, 1e-12);
        QVERIFY(witness.mode == 0 && study.guarantees(settings.method, 0).limitingMode == 1);
    }
};

QTEST_GUILESS_MAIN(JointTest)
#include "joint_test.moc"
