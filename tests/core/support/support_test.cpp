#include "core/linalg/solver.h"
#include "core/support/memo.h"
#include "core/support/number_text.h"
#include "core/support/parallel.h"
#include "tests/support/checks.h"
#include "tests/support/problems.h"

#include <atomic>

using namespace stabscope;
using namespace stabscope::testing;

class SupportTest : public QObject {
    Q_OBJECT

private slots:
    void twoEigenvaluesAgreeWithLapack() {
        for (unsigned seed = 0; seed < seeds(60); ++seed) {
            Dense<Complex> a = randomMatrix(2, seed, true) * std::pow(1e100, static_cast<int>(seed % 5) - 2);
            a(0, 1) *= seed % 3 == 0 ? 1e-30 : 1;
            a(1, 0) *= seed % 4 == 0 ? 1e30 : 1;
            const Vector<Complex> found = eigenvalues(a);
            const Vector<Complex> expected = generalEigen(a).values;
            for (const Complex value : expected)
                QVERIFY((found.array() - value).abs().minCoeff() <= 1e-13 * expected.cwiseAbs().maxCoeff());
        }
    }

    void aValueIsComputedOnceHoweverManyAsk() {
        const Once<int> once;
        std::atomic<int> computed = 0;
        std::atomic<int> sum = 0;
        QVERIFY_THROWS_EXCEPTION(Cancelled, once.get([]() -> int { throw Cancelled(); }));
        parallelFor(50, [&](std::size_t) {
            sum += once.get([&] {
                QTest::qSleep(5);
                return ++computed;
            });
        });
        QCOMPARE(sum, 50);
    }

    void aFailureInAParallelLoopReachesTheCaller() {
        CHECK_REFUSED(parallelFor(1000, [](std::size_t k) { k == 700 ? throw InputError("at 700") : void(); }),
                      "at 700");
    }

    void theFirstIndexWinsOverLaterOnesAndTheirFailures() {
        const auto holds = [](std::size_t k) {
            QTest::qSleep(k == 3 ? 20 : 1);
            return k > 4 ? throw InputError("too far") : k >= 3;
        };
        QCOMPARE(firstWhere(100, holds), 3);
        QVERIFY(!firstWhere(3, holds));
        CHECK_REFUSED(firstWhere(100, [&](std::size_t k) { return holds(k) && k > 50; }), "too far");
    }

    void aCancelledAnalysisCanBeAskedForAgain() {
        const Study study(example("burgers", {{"n", "30"}}));
        for (const int allowed : {0, 30, 900}) {
            std::atomic<int> calls = 0;
            const Watch watch([&](auto) { return ++calls <= allowed; });
            QVERIFY_THROWS_EXCEPTION(Cancelled, (void)analyze(study, {}));
        }
        QCOMPARE(analyze(study, {}).roots->radius, analyze(Study(study.model()), {}).roots->radius);
    }

    void solversAgreeWhateverThePattern() {
        for (const auto& [size, below, above] :
             {std::tuple{1, 0, 0}, {40, 1, 1}, {40, 0, 40}, {40, 40, 40}, {200, 3, 2}}) {
            Dense<Complex> a = randomMatrix(size, 3, true);
            for (int i = 0; i < size; ++i)
                for (int j = 0; j < size; ++j)
                    a(i, j) = i - j > below || j - i > above ? 0 : a(i, j) + (i == j && below != 1 ? 4.0 : 0.0);
            const Vector<Complex> x = randomBlock<Complex>(size, 1);
            Vector<Complex> b = Multiplier<Complex>(a)(x);
            Solver<Complex>(Matrix(a).sparse<Complex>()).solveInPlace(b);
            QVERIFY((b - x).norm() < 1e-10);
        }
        QVERIFY(Solver<double>(parseMatrix("[1 2; 2 4]").real()).isSingular());
    }

    void numbersAreWrittenForPeople() {
        QCOMPARE(pretty(-1.5e-7), "−1.5×10⁻⁷");
        QCOMPARE(pretty(39990.1), "39990");
        QCOMPARE(pretty(-infinity), "−∞");
        QCOMPARE(prettyFactor(0.99999123), "0.9999912");
    }
};

QTEST_APPLESS_MAIN(SupportTest)
#include "support_test.moc"
