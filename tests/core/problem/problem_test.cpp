#include "core/io/text_file.h"
#include "core/io/toml_editor.h"
#include "tests/support/checks.h"
#include "tests/support/problems.h"

using namespace stabscope;
using namespace stabscope::testing;

namespace {

const Scope inT{
    [](const std::string& name) { return name == "t" ? std::optional<Scope::Symbol>(timeSlot) : std::nullopt; }, {"t"}};

std::string reactionDiffusion(const std::string& boundary) {
    return "tau = 0.5\n[pde]\ndomain = [0, 2]\nintervals = 24\nboundary = '" + boundary + R"toml('
[[pde.field]]
name = "w"
diffusion = "1 + 0.5*sin(pi*x)"
decay = 3
delayed = "w*(1 - w) - w*w_x"
history = "0.5 + 0.3*cos(pi*x)")toml";
}

} // namespace

class ProblemTest : public QObject {
    Q_OBJECT

private slots:
    void expressionsReadAsInMathematics() {
        const std::vector<std::pair<std::string, double>> cases{{"-2^2", -4},
                                                                {"2^3^2", 512},
                                                                {"2^-1", 0.5},
                                                                {"log(e)", 1},
                                                                {"pi", pi},
                                                                {"−π/2", -pi / 2},
                                                                {"2**3", 8},
                                                                {"sin (0) + 1", 1},
                                                                {"max(1, 5, 3)", 5},
                                                                {"1 < 2 ? 3 : 4", 3},
                                                                {"0 ? 1 : 0 ? 2 : 3", 3},
                                                                {"(2i)^2", -4},
                                                                {"1e-3", 1e-3},
                                                                {"3*-2", -6},
                                                                {"1/4", 0.25}};
        for (const auto& [text, value] : cases)
            QVERIFY2(realConstant(text) == value, text.c_str());
    }

    void badExpressionsNameTheCause() {
        const std::vector<std::pair<std::string, std::string>> cases{
            {"1,5*t", "comma"},
            {"t=5", "'='"},
            {"2t", "operator is missing"},
            {"sinn(t)", "did you mean 'sin'"},
            {"(1+t", "bracket"},
            {"1+", "ends too early"},
            {"1/0", "infinite"},
            {"sqrt(-1)", "NaN"},
            {"", "empty"},
            {"sin(1, 2)", "one argument"},
            {std::string(99, '(') + "1" + std::string(99, ')'), "limit"}};
        for (const auto& entry : cases)
            CHECK_REFUSED(Expression(entry.first, inT), entry.second);
    }

    void everyOperationHasTheRightSlope() {
        for (const Operation& op : operations()) {
            const double a = op.name == "acosh" ? 1.7 : 0.7;
            for (int k = 0; k < op.arity; ++k) {
                const auto f = [&](double step) { return op.real(a + (k == 0 ? step : 0), 0.3 + (k == 1 ? step : 0)); };
                QVERIFY2(std::abs(op.slopes[k](a, 0.3) - (f(1e-6) - f(-1e-6)) / 2e-6) < 1e-8, op.name.data());
                QVERIFY2(std::abs(op.complex(a, 0.3) - f(0)) < 1e-14, op.name.data());
            }
        }
    }

    void defaultsFollowTheDelay() {
        const Problem problem =
            problemOf("tau = 'k*pi'\n[parameters]\nk = '2*j'\nj = 0.25\n[system]\nA = 'tau'\nB = [['k']]");
        CHECK_CLOSE(problem.settings.h, pi / 20, 1e-15);
        CHECK_CLOSE(problem.settings.tEnd, 10 * pi, 1e-15);
        QVERIFY(problem.settings.start == Start::Restart && problem.parameters[0].derived &&
                !problem.parameters[1].derived);
        CHECK_CLOSE(problem.a(0, 0), pi / 2, 1e-15);
        QCOMPARE(problemOf("tau = 0\n[system]\nA = 1\nB = 1").settings.tEnd, 20);
        CHECK_REFUSED(example("burgers", {{"epsilom", "2"}}), "did you mean 'epsilon'");
    }

    void badFilesNameThePlaceAndTheCause() {
        const std::string head = "tau = 1\n[system]\n";
        std::string deepKey = "a";
        for (int k = 0; k < 100'000; ++k)
            deepKey += ".a";
        const std::vector<std::pair<std::string, std::string>> cases{
            {head + "A = 2\nB = 1\nhistroy = 1", "test.toml:5: system.histroy: unknown key; did you mean 'history'?"},
            {head + "A = '[1 0; 0 1]'\nB = 1", "test.toml:4: system.B: is 1×1, and A is 2×2"},
            {head + "A = [[1, 2], [3]]\nB = 1", "row 2 has 1 entries"},
            {head + "A = nan\nB = 1", "system.A: is NaN"},
            {head + "A = 'A.mtx'\nB = 1", "{ file ="},
            {head + "A = { file = 'absent.mtx' }\nB = 1", "absent.mtx"},
            {head + "A = 2", "system.B: is missing"},
            {head + "A = 2\nB = 1\nhistory = [1, 2]", "has 2 entries"},
            {head + "A = 2\nB = 1\n[run]\nh = 0", "test.toml:6: run.h"},
            {head + "A = 2\ndelayed = 'sqrt(y)'\nhistory = 0", "no finite derivative"},
            {"[system]\nA = 2\nB = 1\ntau = 1", "top of the file"},
            {"tau = pi/2", "go in quotes"},
            {"tau = 1", "exactly one"},
            {"format = 99\nnovelty = 1", "format 99"},
            {"tau = 1\n[parameters]\na = 'b'\nb = '2*a'\n[system]\nA = 1\nB = 1", "a → b → a"},
            {deepKey + " = 1", "limit"}};
        for (const auto& entry : cases)
            CHECK_REFUSED(problemOf(entry.first), entry.second);
        CHECK_REFUSED(example("burgers", {{"n", "1e9"}}), "limit");
    }

    void aFileFromNotepadReadsLikeACleanOne() {
        const QString text = "title = 'Difusión'\r\ntau = 1\r\n[system]\r\nA = 4\r\nB = -3\r\n";
        const std::string utf16 =
            "\xff\xfe" + std::string(reinterpret_cast<const char*>(text.utf16()), 2 * text.size());
        for (const std::string& bytes : {utf16, text.toLatin1().toStdString(), "\xef\xbb\xbf" + text.toStdString()})
            QCOMPARE(problemOf(decodeText(bytes)).title, "Difusión");
    }

    void theMethodOfLinesOnEachBoundary() {
        const std::vector<std::tuple<std::string, Index, double>> cases{
            {"dirichlet", 23, 0.141712496377}, {"neumann", 24, 0.722285329089}, {"periodic", 24, 0.168452921382}};
        for (const auto& [boundary, size, radius] : cases) {
            const Study study(problemOf(reactionDiffusion(boundary)));
            QCOMPARE(study.pair().size(), size);
            CHECK_CLOSE(study.pair().radius(0)->radius, radius, 1e-9);
        }
    }

    void aLinearisationSaysWhatItIsAbout() {
        CHECK_CLOSE(example("mackey-glass").b(0, 0), -0.4, 1e-14);
        CHECK_HOLDS(example("mackey-glass").linearisation, "linearize_at, y = 1");
        CHECK_HOLDS(problemOf(reactionDiffusion("neumann")).linearisation, "history at t = −τ");
        QCOMPARE(example("coupled-diffusion").linearisation, "");
    }

    void editsLeaveCommentsAndLayoutAlone() {
        const std::string text = "# mine\ntitle = \"é\"  # first\ntau   = 1\n\n[run]\n  h = 0.1 # step\n\n[system]\nA "
                                 "= [\n  [1],\n] # stiff\nB = { file = 'b' }";
        const auto with = [&](const std::string& from, const std::string& to) {
            return QString::fromStdString(text + "\n").replace(from.c_str(), to.c_str()).toStdString();
        };
        QCOMPARE(withTomlValue(text, "title", tomlQuoted("a\"b")), with("\"é\"", "\"a\\\"b\""));
        QCOMPARE(withTomlValue(text, "run.h", "0.25"), with("0.1", "0.25"));
        QCOMPARE(withTomlValue(text, "run.p", "2"), with("# step\n", "# step\n  p = 2\n"));
        QCOMPARE(withTomlValue(text, "system.A", "4"), with("[\n  [1],\n]", "4"));
        QCOMPARE(withTomlValue(text, "system.B.scale", "-1"), with("'b'", "'b', scale = -1"));
        QCOMPARE(withTomlValue(text, "format", "1"), with("= 1\n", "= 1\nformat = 1\n"));
        QCOMPARE(withTomlValue(text, "view.page", "'space'"), text + "\n\n[view]\npage = 'space'\n");
        QCOMPARE(withoutTomlValue(text, "run.h"), with("  h = 0.1 ", ""));
        QCOMPARE(withoutTomlValue(text, "tau"), with("tau   = 1\n", ""));
        QCOMPARE(withTomlValue("run.h = 1\n", "run.p", "2"), "run.h = 1\nrun.p = 2\n");
        QCOMPARE(withTomlValue("run = { h = 1 }\n", "run.p", "2"), "run = { h = 1, p = 2 }\n");
        QCOMPARE(tomlTyped("a = " + tomlFromTyped("1\t2\n\"3\" \\4"), "a"), "1\t2\n\"3\" \\4");
    }
};

QTEST_APPLESS_MAIN(ProblemTest)
#include "problem_test.moc"
