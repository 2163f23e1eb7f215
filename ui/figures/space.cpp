// A run over time and space.
#include "core/support/error.h"
#include "core/support/number_text.h"
#include "ui/figures/makers.h"

#include <algorithm>

namespace stabscope::ui {
namespace {

/// Leaves room to compute with the range's length.
constexpr double largestValue = 1e300;

Interval valueRange(const std::vector<Trajectory::Field>& fields) {
    Interval range{infinity, -infinity};
    for (const Trajectory::Field& field : fields)
        for (const std::vector<double>& frame : field.frames)
            for (const double value : frame)
                range = {std::min(range.from, std::max(value, -largestValue)),
                         std::max(range.to, std::min(value, largestValue))};
    const double pad = range.length() > 1e-10 * std::abs(range.to) ? 0 : std::max(1.0, std::abs(range.to)) / 2;
    return {range.from - pad, range.to + pad};
}

Axis placeAxis(const Problem& problem) {
    if (problem.grid)
        return {"x", Scale::Linear, Interval{problem.grid->left, problem.grid->right}};
    return {problem.variables.empty() ? "component" : "component: " + stateName(problem), Scale::Count,
            Interval{0.5, static_cast<double>(problem.size()) + 0.5}};
}

/// With the zero values at a Dirichlet boundary, which are not unknowns.
std::vector<Trajectory::Field> withBoundary(std::vector<Trajectory::Field> fields, const Problem& problem) {
    if (!problem.grid || problem.grid->boundary != Boundary::Dirichlet)
        return fields;
    const auto surround = [](std::vector<double>& values, double left, double right) {
        values.insert(values.begin(), left);
        values.push_back(right);
    };
    for (Trajectory::Field& field : fields) {
        surround(field.places, problem.grid->left, problem.grid->right);
        for (std::vector<double>& frame : field.frames)
            surround(frame, 0, 0);
    }
    return fields;
}

Text valueName(const Scene& scene, const Trajectory::Field& field) {
    return (scene.problem().isReal() ? "" : "Re ") +
           (scene.problem().grid ? Text::plain(field.name) : stateName(scene.problem()));
}

} // namespace

Figure heatmapFigure(const Scene& scene) {
    const std::shared_ptr<const Trajectory> trajectory = scene.study->trajectory(scene.settings);
    if (scene.choices.field > static_cast<std::int64_t>(trajectory->fields.size()))
        throw InputError("there is no field " + std::to_string(scene.choices.field) + "; this problem has " +
                         std::to_string(trajectory->fields.size()));
    const std::vector<Trajectory::Field> picked =
        withBoundary({trajectory->fields[scene.choices.field - 1]}, scene.problem());
    const Trajectory::Field& field = picked.front();
    Cells cells{field.times, field.places, Dense<double>(field.places.size(), field.times.size()),
                scene.problem().grid.has_value()};
    for (Index j = 0; j < cells.values.cols(); ++j)
        cells.values.col(j) = Vector<double>::Map(field.frames[j].data(), cells.values.rows());
    Interval range = valueRange(picked);
    // A field that swings both ways is coloured by its sign.
    const bool swings = std::min(-range.from, range.to) > 0.2 * std::max(-range.from, range.to);
    return {.title =
                valueName(scene, field) + ",  " + titleOf(scene.settings.method) + ",  h = " + number(scene.settings.h),
            .x = {"t", Scale::Linear, Interval{0, std::max(trajectory->solution.t, scene.settings.h)}},
            .y = placeAxis(scene.problem()),
            .layers = {{"field", {}, "The scheme's solution.", {}, std::move(cells)}},
            .colourBar = ColourBar{valueName(scene, field), range, swings ? Palette::Diverging : Palette::Sequential},
            .remark = trajectory->solution.diverged
                          ? "The values overflowed after t = " + pretty(trajectory->solution.t) + "."
                          : "",
            .endsWithRun = true};
}

Figure surfaceFigure(const Scene& scene) {
    Figure figure = heatmapFigure(scene);
    const Cells& cells = std::get<Cells>(figure.layers.front().shape);
    if (cells.x.size() < 2 || cells.y.size() < 2)
        return {.title = "Surface", .remark = "A surface needs at least two unknowns and one step."};
    figure.camera = Camera{scene.choices.azimuth, std::clamp(scene.choices.elevation, 5.0, 80.0)};
    figure.colourBar->palette = Palette::Sequential;
    return figure;
}

Figure profileFigure(const Scene& scene) {
    const std::vector<Trajectory::Field> fields =
        withBoundary(scene.study->trajectory(scene.settings)->fields, scene.problem());
    const std::vector<double>& times = fields.front().times;
    const double wanted = scene.choices.time;
    const auto frame =
        std::min_element(times.begin(), times.end(),
                         [&](double a, double b) { return std::abs(a - wanted) < std::abs(b - wanted); }) -
        times.begin();
    const bool isThinned = frame > 0 && times[1] > 1.25 * scene.settings.h;
    // The range of the whole run, so that the axis holds still while the time moves.
    const Interval range = valueRange(fields);
    Figure figure{.title = (isThinned ? "Peaks near t = " : "Profile at t = ") + number(times[frame]),
                  .x = placeAxis(scene.problem()),
                  .y = {fields.size() == 1 ? valueName(scene, fields.front()) : "value", Scale::Linear,
                        Interval{range.from - range.length() / 20, range.to + range.length() / 20}}};
    for (std::size_t k = 0; k < fields.size(); ++k) {
        Polyline points;
        for (std::size_t i = 0; i < fields[k].places.size(); ++i)
            points.emplace_back(fields[k].places[i], fields[k].frames[frame][i]);
        Layer& layer = figure.layers.emplace_back(
            Layer{"field-" + std::to_string(k + 1), fields.size() > 1 ? valueName(scene, fields[k]) : Text(),
                  "The scheme's solution at this time.", componentPen(k), Points{points}});
        layer.pen.width = 1.8;
        if (scene.problem().grid)
            layer.shape = Lines{{points}};
    }
    return figure;
}

} // namespace stabscope::ui
