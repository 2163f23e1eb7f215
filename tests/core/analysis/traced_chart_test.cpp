// Charts and thresholds against a count at each of many points, which knows nothing of curves or cells.
#include "core/analysis/charts/threshold.h"
#include "core/roots/count.h"
#include "core/support/number_text.h"
#include "tests/support/charts.h"
#include "tests/support/checks.h"
#include "tests/support/problems.h"

#include <random>

using namespace stabscope;
using namespace stabscope::testing;

namespace {

/// One to three equations with one or two delays. The parameters a and b enter in ways that no cubic follows.
class RandomFamily {
public:
    explicit RandomFamily(unsigned seed) : random_(seed) {
        const int size = 1 + below(3);
        const bool hasSecondDelay = below(3) == 0;
        const bool resonates = size > 1 && below(2) == 0;
        std::string equations;
        for (int i = 0; i < size; ++i) {
            equations += fmt::format("x{}' = -{} x{}", i,
                                     resonates ? within(0.03, 0.4) : within(0.2, 3) * (below(6) == 0 ? 100 : 1), i);
            if (resonates && i < 2)
                equations += fmt::format(" + ({}) x{}", (i == 0 ? 1 : -1) * within(1, 3), 1 - i);
            equations += fmt::format(" + ({}) {} x{}", within(-1, 1), shapeOf("a"), below(size));
            equations += fmt::format(" + ({}) {} x{}(t - tau)", within(-2, 2) / (resonates ? 3 : 1), shapeOf("b"),
                                     (i + 1) % size);
            if (hasSecondDelay)
                equations += fmt::format(" + ({}) x{}(t - 0.73)", within(-0.5, 0.5), below(size));
            equations += i + 1 < size ? "; " : "";
        }
        const std::array methods{"bdf1", "bdf2", "bdf3", "bdf4", "cnab2"};
        source = {fmt::format(
            "[run]\nh = {}\nmethod = '{}'\n[parameters]\na = 0.1\nb = 0.1\ntau = 1\n[model]\nequations = \"{}\"",
            within(0.03, 0.35), methods[below(5)], equations)};
        const std::array<ParameterSpan, 4> all{{{"tau", {0.4, within(2, 14)}},
                                                {"b", {-within(0, 3), within(1, 3)}},
                                                {"a", {-within(0, 3), within(1, 3)}},
                                                {"h", {0.02, 0.7}}}};
        const int first = below(4);
        spans = {all[first], all[(first + 1 + below(3)) % 4]};
    }

    double within(double from, double to) { return roundedTo(std::uniform_real_distribution(from, to)(random_), 4); }

    ProblemSource source;
    std::vector<ParameterSpan> spans;

private:
    int below(int count) { return static_cast<int>(random_() % count); }

    std::string shapeOf(const char* name) {
        const std::array shapes{"{0}",       "{0}", "{0}", "(2 sin(2{0}))", "(2 tanh(4{0}))", "(abs({0} - 0.3) - 1)",
                                "exp({0}/2)"};
        return fmt::format(fmt::runtime(shapes[below(7)]), name);
    }

    std::mt19937 random_;
};

std::optional<bool> isStableAt(const Continuation& continuation, Side side, ParameterPoint place) {
    const SystemAtPoint system = continuation.follow(continuation.start(), place).value();
    const std::optional<Weighting> weighting = system.weighting(side);
    const std::optional<Stability> found =
        weighting ? countUnstable(*system.blocks, *weighting).stability : Stability::Unstable;
    return found ? std::optional(found == Stability::Stable) : std::nullopt;
}

/// Whether a point within the chart's accuracy is as the chart says.
bool isBorneOut(const Continuation& continuation, Side side, ParameterPoint place, bool charted) {
    for (int k = 0; k <= 32; ++k)
        if (isStableAt(continuation, side, place + std::polar(chartAccuracy * k / 32, 2.4 * k)).value_or(charted) ==
            charted)
            return true;
    return false;
}

/// Half of the points lie anywhere, and half lie just beyond the chart's accuracy from its boundary.
int faultsOfChart(const Continuation& continuation, RandomFamily& random) {
    const SystemGrid grid(continuation);
    const std::vector<ParameterSpan>& spans = continuation.spans();
    int faults = 0;
    for (const Side side : bothSides) {
        std::vector<Polyline> polygons = polygonsOf(stableSetOf(grid, side).stable);
        Polyline corners;
        for (Polyline& polygon : polygons)
            for (Complex& point : polygon)
                corners.push_back(point = {(point.real() - spans[0].range.from) / spans[0].range.length(),
                                           (point.imag() - spans[1].range.from) / spans[1].range.length()});
        for (int k = 0; k < 200; ++k) {
            ParameterPoint place(random.within(0, 1), random.within(0, 1));
            if (k % 2 == 0 && !corners.empty())
                place = corners[static_cast<std::size_t>(0.999 * place.real() * static_cast<double>(corners.size()))] +
                        std::polar(2 * chartAccuracy, 2 * pi * place.imag());
            const bool charted = encloses(polygons, place);
            if (std::max(std::abs(place.real() - 0.5), std::abs(place.imag() - 0.5)) > 0.5 - chartAccuracy ||
                isBorneOut(continuation, side, place, charted))
                continue;
            qWarning("side %d is charted as %s at %g, %g", static_cast<int>(side), charted ? "stable" : "unstable",
                     place.real(), place.imag());
            ++faults;
        }
    }
    return faults;
}

} // namespace

class TracedChartTest : public QObject {
    Q_OBJECT

private slots:
    void randomChartsAndThresholdsAgreeWithCounts_data() {
        QTest::addColumn<unsigned>("seed");
        for (unsigned seed = 0; seed < seeds(10); ++seed)
            QTest::addRow("%u", seed) << seed;
        QTest::newRow("a sliver that leaves a cell without curves") << 143U;
    }

    void randomChartsAndThresholdsAgreeWithCounts() {
        QFETCH(unsigned, seed);
        RandomFamily family(seed);
        const std::vector<ParameterSpan>& spans = family.spans;
        const std::string text =
            fmt::format("{}\n--x {}={}:{} --y {}={}:{}", family.source.text, spans[0].name, spans[0].range.from,
                        spans[0].range.to, spans[1].name, spans[1].range.from, spans[1].range.to);
        QVERIFY2(faultsOfChart(continuationOver(family.source, spans), family) == 0, text.c_str());
        const Continuation line = continuationOver(family.source, {spans[0]});
        const Thresholds thresholds = thresholdsOf(line);
        for (const Side side : bothSides)
            for (int k = 0; k < 50; ++k) {
                const double share = family.within(0.001, 0.999);
                const bool listed =
                    std::ranges::any_of(thresholds.sides[side].stable, [value = spans[0].at(share)](Interval own) {
                        return own.from <= value && value <= own.to;
                    });
                QVERIFY2(isStableAt(line, side, share).value_or(listed) == listed,
                         fmt::format("{} at {}", text, spans[0].at(share)).c_str());
            }
    }

    /// The critical gain at tau = 1 is 2.26182633411, so the island is a disc of radius 0.01.
    void anIslandBetweenTheCountsIsFound() {
        const ProblemSource source =
            modelSource("a = 0\nb = 0", "x' = -x - (2.26192633411 - (a - 0.41)^2 - (b - 0.72)^2)*x(t - 1)");
        QCOMPARE(faultsOf(continuationOver(source, {{"a", {0, 1}}, {"b", {0, 1}}}),
                          [](double a, double b) { return std::hypot(a - 0.41, b - 0.72) > 0.01; }),
                 0);
    }

    /// Interpolation damps the stiff root of CNAB2, so a spike of stability rises between each two multiples of h.
    void theRipplesOfASchemeKeepTheAccuracy() {
        const ProblemSource source{"[run]\nh = 0.5\nmethod = 'cnab2'\n[parameters]\ntau = 2\nb = 0\n[model]\nequations "
                                   "= \"x' = -20x + b x(t - tau)\""};
        RandomFamily random(1);
        QCOMPARE(faultsOfChart(continuationOver(source, {{"tau", {1, 9}}, {"b", {-15, 15}}}), random), 0);
    }

    /// Only the tips of the unstable spikes reach into the chart.
    void spikesAtWholeStepsAreFound() {
        const ProblemSource source{
            "[run]\nh = 0.25\nmethod = 'cnab2'\n[model]\nequations = \"x' = -200x + b x(t - tau); b = 0; tau = 1\""};
        const Continuation continuation = continuationOver(source, {{"tau", {0.61, 6.4}}, {"b", {-4.3, 2}}});
        const std::vector<Polyline> stable = polygonsOf(stableSetOf(SystemGrid(continuation), Side::Scheme).stable);
        int spikes = 0;
        for (const double tau : linearGrid(0.75, 6.25, 23)) {
            const bool isStable = isStableAt(continuation, Side::Scheme, {(tau - 0.61) / (6.4 - 0.61), 0.003}).value();
            QCOMPARE(encloses(stable, {tau, continuation.spans()[1].at(0.003)}), isStable);
            spikes += isStable ? 0 : 1;
        }
        QVERIFY(spikes > 10);
    }

    /// The spikes rise from the boundary, and end between two rows of counts.
    void spikesOnTheBoundaryAreFound() {
        const ProblemSource source{
            "tau = 1\n[run]\nh = 0.1\nmethod = 'bdf3'\n[parameters]\nD = 1\n[pde]\ndomain = [0, 1]\n"
            "intervals = 70\n[[pde.field]]\ndiffusion = 'D'\ndelayed = '-sin(pi*x)*u_x'"};
        const Continuation continuation = continuationOver(source, {{"tau", {1.05, 3.05}}, {"D", {0.11, 2.11}}});
        const std::vector<Polyline> stable = polygonsOf(stableSetOf(SystemGrid(continuation), Side::Scheme).stable);
        for (const double tau : linearGrid(1.1, 3, 20)) {
            QVERIFY(isStableAt(continuation, Side::Scheme, {(tau - 1.05) / 2, 0.014}) == false);
            QVERIFY(!encloses(stable, {tau, 0.138}));
            QVERIFY(encloses(stable, {tau + 0.04, 0.15}));
        }
    }

    void aLargeSystemIsTracedOnASubspace() {
        const ProblemSource source{
            "tau = 1\nrun.h = 0.1\n[parameters]\nb = 1\n[pde]\ndomain = [0, 1]\nintervals = 310\n"
            "[[pde.field]]\ndiffusion = '0.2 + x/4'\ndelayed = '-b*(1 + x)*u - u_x/5'"};
        RandomFamily random(2);
        QCOMPARE(faultsOfChart(continuationOver(source, {{"tau", {0.3, 2}}, {"b", {1, 5}}}), random), 0);
    }

    /// At D = 0 nothing decays, and the system goes by its modes.
    void aParameterOfZeroLeavesTheCurvesWhole() {
        const ProblemSource source{
            "[run]\nh = 0.05\n[model]\nintervals = 40\nequations = \"u_t = D u_xx; u_x(0, t) = 0; "
            "u_x(1, t) = -2 u(0, t - tau); D = 1; tau = 0.5\""};
        const Continuation continuation = continuationOver(source, {{"tau", {0, 2}}, {"D", {0, 2}}});
        const StableSet set = stableSetOf(SystemGrid(continuation), Side::Equation);
        QCOMPARE(set.stable.size(), 1U);
        QVERIFY(set.stable.front().points.size() < 200); // cells would give several times as many
        // Stability depends on D tau alone.
        const double critical = *Study(ProblemFamily(source).at()).criticalDelay();
        for (const double diffusion : {0.4, 1.0, 1.9})
            for (const double share : {0.97, 1.03})
                QCOMPARE(encloses(polygonsOf(set.stable), {share * critical / diffusion, diffusion}), share < 1);
    }

    void aGridServesAnotherStep() {
        const std::vector<ParameterSpan> spans{{"tau", {0.5, 9}}, {"b", {-3, 1}}};
        const auto atStep = [&](double h) {
            return continuationOver(
                {fmt::format("run.h = {}\n[model]\nequations = \"x' = -x + b sin(x(t - tau)) + 0.1; b = -1; tau = 1\"",
                             h)},
                spans);
        };
        const Continuation before = atStep(0.1);
        const Continuation after = atStep(0.4);
        const SystemGrid grid(before);
        const std::vector<Polyline> first = polygonsOf(stableSetOf(grid, Side::Scheme).stable);
        const std::vector<Polyline> second = polygonsOf(stableSetOf({after, grid}, Side::Scheme).stable);
        QVERIFY(first != second);
        QVERIFY(second == polygonsOf(stableSetOf(SystemGrid(after), Side::Scheme).stable));
    }

    void aPdeIsChartedByItsModes() {
        const ProblemSource source{"tau = 1\n[parameters]\nD = 0.1\nb = 1\n[pde]\ndomain = [0, 1]\nintervals = 40\n"
                                   "[[pde.field]]\ndiffusion = 'D'\ndelayed = '-b*u'"};
        const auto isStable = [](double diffusion, double b) {
            const double lambda = diffusion * std::pow(80 * std::sin(pi / 80), 2);
            return b < lambda || std::acos(-lambda / b) > std::sqrt(b * b - lambda * lambda);
        };
        QCOMPARE(faultsOf(continuationOver(source, {{"D", {0.01, 0.4}}, {"b", {0, 6}}}), isStable), 0);
    }
};

QTEST_GUILESS_MAIN(TracedChartTest)
#include "traced_chart_test.moc"
