#include "ui/plot/legend.h"

#include <algorithm>
#include <numeric>

namespace stabscope::ui {
namespace {

// In multiples of the font's size.
constexpr double sampleWidth = 2;
constexpr double textStart = 2.5;
constexpr double columnGap = 1.1;
constexpr double rowHeight = 1.45;

} // namespace

Legend::Legend(const Canvas& canvas, const Figure& figure, const Framing& framing, double room)
    : canvas_(canvas), figure_(figure), framing_(framing), lettering_(canvas.lettering(0.9)) {
    // On the screen a hidden layer keeps its entry, so that it can be switched on again.
    for (std::size_t k = 0; k < figure.layers.size(); ++k) {
        const Layer& layer = figure.layers[k];
        if (!layer.name.empty() && (canvas.medium == Medium::Screen || !framing.hidden.contains(layer.id)))
            entries_.push_back({k});
    }
    for (std::size_t rows = 1; rows <= entries_.size(); ++rows) {
        double left = 0;
        for (std::size_t first = 0; first < entries_.size(); first += rows) {
            double width = 0;
            for (std::size_t k = first; k < std::min(first + rows, entries_.size()); ++k) {
                const double height = rowHeight * lettering_.size;
                entries_[k].box = {left, static_cast<double>(k - first) * height, entryWidth(entries_[k].layer),
                                   height};
                width = std::max(width, entries_[k].box.width());
            }
            size_ = {left + width, entries_[rows - 1].box.bottom()};
            left += width + columnGap * lettering_.size;
        }
        if (size_.width() <= room)
            break;
    }
}

double Legend::entryWidth(std::size_t layer) const {
    const Text& name = figure_.layers[layer].name;
    double width = lettering_.width(name);
    // A number at the end changes as a slider moves. Fixed room for it keeps the columns, and so the axes, still.
    const std::string& tail = name.runs().back().text;
    if (const std::size_t equals = tail.rfind("= "); canvas_.medium == Medium::Screen && equals != std::string::npos)
        width += std::max(0.0, lettering_.width("= 0.0000") - lettering_.width(Text::plain(tail.substr(equals))));
    return textStart * lettering_.size + width;
}

std::vector<LegendEntry> Legend::paint(QPointF topLeft) const {
    std::vector<LegendEntry> placed = entries_;
    for (LegendEntry& entry : placed) {
        entry.box.translate(topLeft);
        const Layer& layer = figure_.layers[entry.layer];
        const double em = lettering_.size;
        const QRectF sample(entry.box.left(), entry.box.center().y() - 0.36 * em, sampleWidth * em, 0.72 * em);
        const double opacity = canvas_.painter.opacity();
        if (framing_.hidden.contains(layer.id))
            canvas_.painter.setOpacity(0.3 * opacity);
        if (const auto* points = std::get_if<Points>(&layer.shape)) {
            canvas_.mark({sample.center()}, points->marker, layer.pen);
        } else if (layer.pen.fill > 0) {
            canvas_.fill({QPolygonF(sample)}, layer.pen);
            canvas_.stroke({QPolygonF(sample)}, layer.pen);
        } else {
            canvas_.stroke(
                {QPolygonF{QPointF(sample.left(), sample.center().y()), QPointF(sample.right(), sample.center().y())}},
                layer.pen);
        }
        lettering_.draw(canvas_.painter, layer.name, {entry.box.left() + textStart * em, entry.box.center().y()},
                        Qt::AlignVCenter);
        canvas_.painter.setOpacity(opacity);
    }
    return placed;
}

} // namespace stabscope::ui
