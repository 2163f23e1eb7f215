#pragma once

#include "core/region/roots.h"
#include "core/roots/root.h"
#include "core/roots/root_list.h"
#include "core/stability/stable_delays.h"
#include "core/stability/step_limits.h"

namespace stabscope {

class SubspaceHierarchy;

/// The door to every question about the roots of a system. It keeps the answers that hold for any delays.
///
/// A large sparse system is solved on a subspace, where a certificate shows that the answer holds for the whole. Any
/// other is solved directly, from its blocks. Several threads may ask at once.
class StabilitySolver {
public:
    enum class Strategy { Any, Direct };

    explicit StabilitySolver(const Matrices& matrices, Strategy strategy = Strategy::Any);
    StabilitySolver(std::shared_ptr<const Pair> pair, Strategy strategy);

    [[nodiscard]] const Pair& pair() const { return *pair_; }
    /// Whether it was made from these matrices.
    [[nodiscard]] bool isFor(const Matrices& matrices) const { return given_ == matrices; }

    /// These hold for every delay.
    [[nodiscard]] Guarantees guarantees(const Method& method, double p) const;
    /// All but the joint limit, which takes longer.
    [[nodiscard]] Guarantees paperGuarantees(const Method& method, double p) const;
    [[nodiscard]] bool isGuaranteed(const Method& method, double p, double h) const;
    [[nodiscard]] JointGuarantee jointGuarantee(const Method& method, double p) const;
    [[nodiscard]] Answer<Polyline> profile(double p, double accuracy) const;
    [[nodiscard]] StepLimit sharpLimit(const Method& method) const;
    /// Needs a system with one delay.
    [[nodiscard]] const DelayRanges& delayRanges() const;
    [[nodiscard]] Answer<double> firstCrossingDelay() const;

    /// These take a delay for each delayed term, or a weighting that holds them.
    [[nodiscard]] Answer<Root> rightmostRoot(const std::vector<double>& taus) const;
    /// Throws InputError if a delay's stencil does not fit.
    [[nodiscard]] Answer<Roots> schemeRoots(const Method& method, double h, const std::vector<Delay>& delays,
                                            std::size_t wanted) const;
    /// As countUnstable.
    [[nodiscard]] RootCount count(const Weighting& weighting, std::optional<Stability> byRightmost) const;
    [[nodiscard]] StepLimit firstUnstableStep(const Method& method, const std::vector<double>& taus,
                                              Interval steps) const;
    [[nodiscard]] Answer<RootList> rootList(const Weighting& weighting, std::size_t wanted) const;
    /// Blocks that have as many unstable roots as this system under each weighting. Null if there are none that are
    /// small enough.
    [[nodiscard]] std::shared_ptr<const Blocks>
    blocksFor(const std::function<std::vector<Weighting>()>& weightings) const;

    /// Of the whole system, however large.
    [[nodiscard]] const Blocks& blocks() const { return *sharedBlocks(); }

private:
    template <class Value>
    struct Question;
    /// Answers it for reduced systems until its certificate holds, or else for this one.
    template <class Value>
    [[nodiscard]] Answer<Value> solve(const Question<Value>& question) const;
    [[nodiscard]] const std::shared_ptr<const Blocks>& sharedBlocks() const;
    [[nodiscard]] const PeakGain& peakGain() const;

    Matrices given_;
    std::shared_ptr<const Pair> pair_;
    Strategy strategy_;
    Once<bool> isDirect_; ///< whether the system is small or sparse enough to solve directly
    Once<std::shared_ptr<const SubspaceHierarchy>> hierarchy_;
    Once<std::shared_ptr<const Blocks>> blocks_;
    Once<PeakGain> peakGain_;
    Once<DelayRanges> delayRanges_;
    Memo<std::pair<Method, double>, Guarantees> guarantees_{64};
    Memo<std::pair<Method, double>, JointGuarantee> jointGuarantees_{128};
    Memo<std::pair<double, double>, Answer<Polyline>> profiles_{16};
    Memo<Method, Guarantees> byMode_{32};
    Memo<Method, StepLimit> sharpLimits_{32};
};

/// The note for a pair that can be solved neither directly nor on a subspace.
[[nodiscard]] std::string tooLargeToSolve(const Pair& pair);

} // namespace stabscope
