#pragma once

#include "core/stability/reduction/certificate.h"

namespace stabscope {

class StabilitySolver;

/// Below this size, factorising the whole F is as cheap as a subspace.
constexpr Index smallestReduced = 300;

/// Answers questions about a large sparse system on nested subspaces. They hold its few modes that can go unstable, and
/// the vectors needed to show that the complement cannot change the answer. Several threads may ask at once.
class SubspaceHierarchy {
public:
    /// Null unless the pair is large, sparse and coupled, and its M is Hermitian positive definite. The pair must
    /// outlive it. With `hasFallback` it gives up sooner.
    [[nodiscard]] static std::shared_ptr<const SubspaceHierarchy> of(const Pair& pair, bool hasFallback);
    virtual ~SubspaceHierarchy() = default;

    /// Finds an answer for a reduced system, keeps it, and returns its certificate. Nothing if there is no answer.
    using Attempt = std::function<std::optional<Certificate>(const StabilitySolver& reduced)>;
    struct Attempts {
        Attempt quick; ///< for an estimate. While its certificate fails, the subspace grows without a full attempt
        Attempt full;
    };
    /// Makes attempts on larger and larger subspaces. True if the last full answer holds for the whole system.
    [[nodiscard]] virtual bool certifies(const Attempts& attempts) const = 0;
};

} // namespace stabscope
