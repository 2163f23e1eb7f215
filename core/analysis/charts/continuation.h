#pragma once

#include "core/analysis/study.h"
#include "core/model/model.h"
#include "core/system/linear_system.h"

#include <mutex>

namespace stabscope {

struct Blocks;

/// Whose characteristic roots are meant.
enum class Side { Equation, Scheme };
inline constexpr std::array bothSides{Side::Equation, Side::Scheme};

template <class Value>
struct BySide {
    Value equation{};
    Value scheme{};

    Value& operator[](Side side) { return side == Side::Equation ? equation : scheme; }
    const Value& operator[](Side side) const { return side == Side::Equation ? equation : scheme; }
};

/// The fractions of the two spans, as x + iy. With one span, y is 0.
using ParameterPoint = Complex;

/// A point on a branch of equilibria: the parameter point, and the equilibrium that was continued to it.
struct BranchPoint {
    ParameterPoint place;
    std::optional<Vector<Complex>> state; ///< nothing for a linear model, or if the file gives it for all parameters
};

/// The linearised system at one parameter point.
struct SystemAtPoint {
    BranchPoint branchPoint;
    std::shared_ptr<const Blocks> blocks; ///< null if the system is too large, or no linearisation holds
    std::vector<double> delays;
    std::optional<Method> method; ///< nothing where its numbers make no method that can be used
    double h = 0;
    int zeroRoots = 0; ///< of a family of equilibria, which are left out
    /// The linear system, or only its softest modes if it has such. Null if no linearisation holds.
    std::shared_ptr<const Matrices> matrices;

    /// Nothing for a step that the method cannot use.
    [[nodiscard]] std::optional<Weighting> weighting(Side side) const;
};

/// Predictor-corrector continuation of a model's equilibrium in one or two parameters. Whatever depends on them
/// follows, but the time step h is fixed unless it is one of them. Thread-safe.
class Continuation {
public:
    /// `study` is of the family at `overrides`. Throws InputError for an unknown parameter, an empty range, or a model
    /// whose linearisation is frozen.
    Continuation(std::shared_ptr<const ModelFamily> family, Overrides overrides, const Study& study, Settings settings,
                 std::vector<ParameterSpan> spans);

    [[nodiscard]] const std::vector<ParameterSpan>& spans() const { return spans_; }
    [[nodiscard]] bool isStep(std::size_t span) const { return stepSpan_ == span; }
    /// The matrices and delays alone, at the equilibrium nearest to the guess. Nothing checks that it is on the branch.
    [[nodiscard]] std::optional<SystemAtPoint> matricesAt(ParameterPoint point,
                                                          const std::optional<Vector<Complex>>& guess) const;
    [[nodiscard]] double stepAt(ParameterPoint point) const;
    /// For these delays, without reading the model. Nothing for a step that the method cannot use.
    [[nodiscard]] std::optional<Weighting> weightingAt(Side side, ParameterPoint point,
                                                       const std::vector<double>& delays) const;
    [[nodiscard]] bool variesMethod() const;
    /// Whether the equilibria form a family at the model's own values and beside them.
    [[nodiscard]] bool hasFamily() const { return hasFamily_; }
    /// The branch point at the model's own parameter values, which may be outside the spans.
    [[nodiscard]] const BranchPoint& start() const { return start_; }

    /// Continues the branch along a straight line; an earlier point `behind` gives the first secant. Nothing if the
    /// branch ends on the way or the model is invalid there. `reached` gets the last branch point before `to`.
    [[nodiscard]] std::optional<SystemAtPoint> follow(const BranchPoint& from, ParameterPoint to,
                                                      const BranchPoint* behind = nullptr,
                                                      BranchPoint* reached = nullptr) const;
    /// The system at `middle`, on the line between two branch points, or between `a` and a parameter point without one.
    [[nodiscard]] std::optional<SystemAtPoint> between(const BranchPoint& a, const std::optional<BranchPoint>& b,
                                                       ParameterPoint middle) const;

    /// Why the branch does not reach from `from` to `to`: "in a fold", or the like.
    [[nodiscard]] std::string describeBranchEnd(const BranchPoint& from, ParameterPoint to) const;
    /// The message of the first InputError that the family threw at any parameter point; empty if there was none.
    [[nodiscard]] std::string firstInputError() const;

private:
    struct Corrected;
    [[nodiscard]] std::optional<Corrected> correct(ParameterPoint point,
                                                   const std::optional<Vector<Complex>>& guess) const;
    /// As follow, but gives up when a step shorter than `resolution`, a fraction of a span, is rejected.
    [[nodiscard]] std::optional<SystemAtPoint> followTo(double resolution, const BranchPoint& from, ParameterPoint to,
                                                        const BranchPoint* behind, BranchPoint* reached) const;
    /// Whether the model has this property just beside its own values.
    [[nodiscard]] bool holdsBesideStart(const std::optional<Vector<Complex>>& guess,
                                        const std::function<bool(const Model&)>& property) const;
    [[nodiscard]] Method withNumbersAt(ParameterPoint point, Method method) const;
    [[nodiscard]] std::optional<Method> methodAt(ParameterPoint point, const Model& model) const;
    [[nodiscard]] SystemAtPoint systemOf(const Corrected& corrected, bool withBlocks = true) const;

    std::shared_ptr<const ModelFamily> family_;
    Overrides overrides_;
    Settings settings_;
    std::vector<ParameterSpan> spans_;
    std::optional<Method> ownMethod_; ///< of the model at the start
    std::optional<std::size_t> stepSpan_;
    bool isSingularAtStart_ = false;
    bool hasFamily_ = false;
    BranchPoint start_;
    std::shared_ptr<const StabilitySolver> startSolver_;
    /// Along a delay or the step, the matrices stay the same.
    Memo<Matrices, std::shared_ptr<const StabilitySolver>> solvers_;
    mutable std::mutex mutex_;
    mutable std::string refusal_;
};

} // namespace stabscope
