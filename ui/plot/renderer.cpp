#include "ui/plot/renderer.h"

#include "ui/plot/surface.h"
#include "ui/plot/ticks.h"

#include <algorithm>

namespace stabscope::ui {
namespace {

// In multiples of the font's size.
constexpr double outerMargin = 0.5;
constexpr double tickScale = 0.9;
constexpr double barWidth = 1;
constexpr double barGap = 0.8;
constexpr double rowPerTick = 2.3;
/// A plot smaller than this is no use, so its legend makes way.
constexpr double smallestPlot = 7;
/// On the screen the legend is a right click away, and a plane loses width with its height, so it makes way sooner.
constexpr double smallestPlaneOnScreen = 14;

double widest(const Lettering& lettering, const std::vector<Tick>& ticks) {
    double width = 0;
    for (const Tick& tick : ticks)
        width = std::max(width, lettering.width(tick.label));
    return width;
}

QList<double> fractions(const std::vector<Tick>& ticks, const Span& span) {
    QList<double> places;
    for (const Tick& tick : ticks)
        places << span.fraction(tick.at);
    return places;
}

/// As many ticks as leave a gap between their labels.
std::vector<Tick> horizontalTicks(const Lettering& lettering, const Span& span, double length) {
    for (double most = length / (4 * lettering.size);; most *= 0.75) {
        std::vector<Tick> ticks = ticksFor(span.range, span.scale, most);
        const QList<double> places = fractions(ticks, span);
        const auto crowded = [&](double a, double b) {
            return (b - a) * length < widest(lettering, ticks) + 0.7 * lettering.size;
        };
        if (std::adjacent_find(places.begin(), places.end(), crowded) == places.end())
            return ticks;
        if (most < 2.6)
            return {ticks[ticks.size() / 2]};
    }
}

std::vector<Tick> barTicks(const ColourBar& bar, double most) {
    if (bar.palette == Palette::Sequential)
        return ticksFor(bar.range, Scale::Linear, most);
    std::vector<Tick> ticks = ticksFor({bar.range.from, 0}, Scale::Linear, most / 2);
    ticks.back().label = "0";
    const std::vector<Tick> upper = ticksFor({0, bar.range.to}, Scale::Linear, most / 2);
    ticks.insert(ticks.end(), upper.begin() + 1, upper.end());
    return ticks;
}

/// Paints it at the right of `room`, beside the given rows, and returns the width that it took.
double paintColourBar(const Canvas& canvas, const ColourBar& bar, const QRectF& room, Interval rows) {
    const double em = canvas.theme.fontSize;
    const Lettering small = canvas.lettering(tickScale);
    const std::vector<Tick> ticks = barTicks(bar, rows.length() / (rowPerTick * em));
    const double width = (barGap + barWidth + 2.2) * em + widest(small, ticks);
    const QRectF strip(room.right() - width + barGap * em, rows.from, barWidth * em, rows.length());
    QImage image((strip.size() * canvas.density).toSize().expandedTo({1, 1}), QImage::Format_RGB32);
    for (int y = 0; y < image.height(); ++y)
        std::fill_n(reinterpret_cast<QRgb*>(image.scanLine(y)), image.width(),
                    canvas.theme.colour(bar, valueOn(bar, 1 - (y + 0.5) / image.height())));
    canvas.painter.drawImage(strip, image);
    canvas.painter.setBrush(Qt::NoBrush);
    canvas.painter.setPen(canvas.hairline(canvas.theme.colour(Ink::Muted)));
    canvas.painter.drawRect(strip);
    for (const Tick& tick : ticks) {
        const QPointF at(strip.right(), strip.bottom() - placeOn(bar, tick.at) * strip.height());
        canvas.painter.setPen(canvas.hairline(canvas.theme.colour(Ink::Muted)));
        canvas.painter.drawLine(at, at + QPointF(ChartFrame::tickLength(canvas.theme), 0));
        small.draw(canvas.painter, tick.label, at + QPointF(0.55 * em, 0), Qt::AlignVCenter);
    }
    canvas.lettering()
        .fitted(bar.label, room.height())
        .drawUpright(canvas.painter, bar.label, {room.right() - 0.6 * em, strip.center().y()});
    return width;
}

/// Writes from the top of `room`, and takes those rows out of it.
void paintLines(const Canvas& canvas, const Lettering& lettering, const std::vector<Text>& lines, QRectF& room,
                Qt::Alignment side) {
    for (const Text& line : lines) {
        lettering.draw(canvas.painter, line, {side == Qt::AlignLeft ? room.left() : room.center().x(), room.top()},
                       side);
        room.setTop(room.top() + lettering.height());
    }
}

void paintTitle(const Canvas& canvas, Lettering lettering, const Text& text, QRectF& room, double inset) {
    constexpr std::size_t mostLines = 3;
    lettering = lettering.fitted(text, room.width() - inset);
    std::vector<Text> lines = lettering.wrapped(text, room.width() - inset);
    if (lines.size() > mostLines) {
        lines.resize(mostLines);
        lines.back() = "…";
    }
    // A title that shrinks keeps its row, so that the axes below it stay put.
    const double below = room.top() + (lines.empty() ? 0 : canvas.lettering(1.05).height());
    paintLines(canvas, lettering, lines, room, canvas.medium == Medium::Screen ? Qt::AlignLeft : Qt::AlignHCenter);
    room.setTop(std::max(room.top(), below));
}

} // namespace

Projection Renderer::paintAxes(const Canvas& canvas, QRectF room, const Figure& figure, const Framing& framing) {
    const double em = canvas.theme.fontSize;
    const Lettering small = canvas.lettering(tickScale);
    const Lettering normal = canvas.lettering();
    const double labelGap = ChartFrame::tickLength(canvas.theme) + 0.25 * em;
    QRectF area = room.adjusted(0, 0.5 * em, 0, -(labelGap + small.height() + normal.height()));
    area.setHeight(std::max(area.height(), em));
    area.setRight(area.right() - (figure.colourBar
                                      ? paintColourBar(canvas, *figure.colourBar, room, {area.top(), area.bottom()})
                                      : 0.7 * em));

    const std::pair<Span, Span> spans = spansOf(figure, framing);
    Projection projection;
    std::vector<Tick> yTicks;
    // The labels' width changes the area, which at equal aspect changes the labels. On the screen it starts with room
    // to spare, so that the axes seldom move.
    double labelWidth = canvas.medium == Medium::Screen ? small.width("−0.0") : 0;
    for (int pass = 0; pass < 3; ++pass) {
        labelWidth = std::max(labelWidth, widest(small, yTicks));
        area.setLeft(std::min(room.left() + normal.height() + 0.2 * em + labelWidth + labelGap, area.right() - em));
        projection = {canvas.medium == Medium::Screen ? QRectF(area.toRect()).translated(0.5, 0.5) : area, spans.first,
                      spans.second};
        if (figure.equalAspect)
            equaliseAspect(projection);
        yTicks = ticksFor(projection.y.range, projection.y.scale,
                          area.height() / ((figure.equalAspect ? 4 * tickScale : rowPerTick) * em));
    }
    area = projection.area;
    const std::vector<Tick> xTicks = horizontalTicks(small, projection.x, area.width());
    frame_.paint(canvas.painter, area, fractions(xTicks, projection.x), fractions(yTicks, projection.y), canvas.theme);

    for (const Tick& tick : xTicks) {
        const double last = room.right() + outerMargin * em - small.width(tick.label) / 2 - 1;
        small.draw(canvas.painter, tick.label,
                   {std::min(projection.toPage(tick.at).x(), last), area.bottom() + labelGap - 0.15 * em},
                   Qt::AlignHCenter);
    }
    for (const Tick& tick : yTicks)
        small.draw(canvas.painter, tick.label, {area.left() - labelGap, projection.toPage({0, tick.at}).y()},
                   Qt::AlignRight | Qt::AlignVCenter);
    normal.fitted(figure.x.label, area.width())
        .draw(canvas.painter, figure.x.label, {area.center().x(), room.bottom()}, Qt::AlignHCenter | Qt::AlignBottom);
    normal.fitted(figure.y.label, area.height())
        .drawUpright(canvas.painter, figure.y.label, {room.left() + normal.height() / 2, area.center().y()});
    return projection;
}

Picture Renderer::paint(const Canvas& canvas, QSizeF size, const Figure& figure, const Framing& framing,
                        const Trim& trim) {
    canvas.painter.setRenderHints(QPainter::Antialiasing | QPainter::TextAntialiasing);
    const double em = canvas.theme.fontSize;
    const double margin = outerMargin * em;
    QRectF room = QRectF({}, size).adjusted(margin, margin, -margin, -margin);
    if (trim.heading && trim.title)
        paintTitle(canvas, {1.05 * em, canvas.theme.colour(Ink::Plain), true}, figure.heading, room, 0);
    if (trim.title)
        paintTitle(canvas, canvas.lettering(1.05), figure.title, room, trim.titleInset);

    const Lettering quiet = canvas.lettering(figure.layers.empty() ? 1 : 0.88, Ink::Muted);
    const std::vector<Text> remark = quiet.wrapped(Text::plain(figure.remark), room.width() - 2 * em);
    const double remarkHeight = static_cast<double>(remark.size()) * quiet.height();
    QRectF remarkRoom = room;
    remarkRoom.setTop(figure.layers.empty() ? room.center().y() - remarkHeight / 2 : room.bottom() - remarkHeight);
    paintLines(canvas, quiet, remark, remarkRoom, Qt::AlignHCenter);
    room.setBottom(room.bottom() - remarkHeight);

    Picture picture;
    if (figure.layers.empty())
        return picture;
    const Legend legend(canvas, figure, framing, room.width());
    const double smallest =
        figure.equalAspect && canvas.medium == Medium::Screen ? smallestPlaneOnScreen : smallestPlot;
    if (trim.legend && !legend.size().isEmpty() && room.height() - legend.size().height() > smallest * em) {
        // Centred under the axes rather than the page, as far as there is room.
        const double left =
            std::min(room.center().x() + 1.5 * em - legend.size().width() / 2, room.right() - legend.size().width());
        picture.legend = legend.paint({std::max(left, 0.0), room.bottom() - legend.size().height()});
        room.setBottom(room.bottom() - legend.size().height() - 0.2 * em);
    }
    if (figure.camera) {
        paintSurface(canvas, figure, framing, room);
        return picture;
    }
    picture.projection = paintAxes(canvas, room, figure, framing);
    picture.drawn = paintLayers(canvas, figure, framing, *picture.projection);
    canvas.painter.setBrush(Qt::NoBrush);
    canvas.painter.setPen(canvas.hairline(canvas.theme.colour(Ink::Muted)));
    canvas.painter.drawRect(picture.projection->area);
    return picture;
}

} // namespace stabscope::ui
