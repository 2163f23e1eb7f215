#include "core/stepper/sheet.h"

#include "core/problem/boundary.h"

namespace stabscope {

Sheet sheetOf(const Problem& problem, Index index, const Trajectory::Field& field, std::size_t frame) {
    const Index rows = std::max<Index>(std::ssize(field.rows), 1);
    Sheet sheet{field.places, field.rows,
                Dense<double>::Map(field.frames[frame].data(), std::ssize(field.places), rows).transpose()};
    if (!problem.grid || problem.grid->boundary != Boundary::Dirichlet)
        return sheet;
    for (const Direction direction : directionsOf(*problem.grid)) {
        std::vector<double>& places = direction == Direction::X ? sheet.x : sheet.y;
        places.insert(places.begin(), lineOf(*problem.grid, direction).left);
        places.push_back(lineOf(*problem.grid, direction).right);
    }
    const auto onEdge = [&](const Vector<double>& x, const Vector<double>& y) {
        return boundaryValuesAt(problem, index, field.times[frame], {x, y});
    };
    const Vector<double> x = Vector<double>::Map(sheet.x.data(), std::ssize(sheet.x));
    const Vector<double> y = Vector<double>::Map(sheet.y.data(), std::ssize(sheet.y));
    Dense<double> whole(std::max<Index>(y.size(), 1), x.size());
    whole.block(y.size() > 0 ? 1 : 0, 1, rows, x.size() - 2) = sheet.values;
    for (const Index j : {Index{0}, x.size() - 1})
        whole.col(j) = onEdge(Vector<double>::Constant(whole.rows(), x[j]), y);
    for (const Index i : {Index{0}, y.size() - 1})
        if (y.size() > 0)
            whole.row(i) = onEdge(x, Vector<double>::Constant(x.size(), y[i]));
    sheet.values = std::move(whole);
    return sheet;
}

} // namespace stabscope
