#include "core/problem/problem.h"

#include <algorithm>

namespace stabscope {

bool Problem::isReal() const {
    for (const Term* term : {&history, &forcing, &exact, &delayed})
        if (!std::all_of(term->parts.begin(), term->parts.end(), std::mem_fn(&Expression::isReal)))
            return false;
    return a.isReal() && b.isReal();
}

bool Problem::isNonlinear() const {
    return std::any_of(delayed.parts.begin(), delayed.parts.end(),
                       [](const Expression& part) { return !part.isAffine(firstStateSlot); });
}

} // namespace stabscope
