#include "ui/plot/chart_frame.h"

#include <QCategoryAxis>
#include <QChart>
#include <QGraphicsLayout>
#include <QGraphicsScene>

namespace stabscope::ui {
namespace {

/// The library's tick marks have this fixed length, so the chart is scaled to give them the theme's.
constexpr double libraryTick = 5;
/// Room around the area for the tick marks and the chart's own layout.
constexpr double frameMargin = 30;

} // namespace

ChartFrame::ChartFrame() : scene_(std::make_unique<QGraphicsScene>()), chart_(new QChart) {
    scene_->setItemIndexMethod(QGraphicsScene::NoIndex);
    scene_->addItem(chart_);
    chart_->setBackgroundVisible(false);
    chart_->legend()->hide();
    chart_->setMargins({});
    chart_->layout()->setContentsMargins(0, 0, 0, 0);
    for (std::size_t k = 0; k < axes_.size(); ++k) {
        axes_[k] = new QCategoryAxis;
        axes_[k]->setLabelsVisible(false);
        axes_[k]->setLabelsPosition(QCategoryAxis::AxisLabelsPositionOnValue);
        axes_[k]->setStartValue(-1);
        axes_[k]->setRange(0, 1);
        chart_->addAxis(axes_[k], k == 0 ? Qt::AlignBottom : Qt::AlignLeft);
    }
}

ChartFrame::~ChartFrame() = default;

double ChartFrame::tickLength(const Theme& theme) {
    return 0.3 * theme.fontSize;
}

void ChartFrame::paint(QPainter& painter, const QRectF& area, const QList<double>& xTicks, const QList<double>& yTicks,
                       const Theme& theme) {
    const double scale = tickLength(theme) / libraryTick;
    for (std::size_t k = 0; k < axes_.size(); ++k) {
        QCategoryAxis& axis = *axes_[k];
        axis.setLinePen(QPen(theme.colour(Ink::Muted), 0.8 * theme.lineScale / scale));
        axis.setGridLinePen(QPen(theme.grid(), 0.8 * theme.lineScale / scale));
        const QList<double>& ticks = k == 0 ? xTicks : yTicks;
        if (std::exchange(ticks_[k], ticks) == ticks)
            continue;
        for (const QString& label : axis.categoriesLabels())
            axis.remove(label);
        for (const double tick : ticks)
            axis.append(QString::number(axis.count()), std::clamp(tick, 1e-6, 1 - 1e-6));
    }
    // With setPlotArea() the axes keep the place that the layout gave them. So the layout runs, the chart is resized
    // until its plot area has the right size, and that part of the scene is mapped onto the page.
    const QSizeF wanted = area.size() / scale;
    for (int pass = 0; pass < 3 && chart_->plotArea().size() != wanted; ++pass) {
        const bool laidOut = chart_->plotArea().isValid();
        chart_->resize(wanted +
                       (laidOut ? chart_->size() - chart_->plotArea().size() : QSizeF(frameMargin, frameMargin)));
        chart_->layout()->activate();
    }
    chart_->layout()->activate();
    const QRectF inner = chart_->plotArea();
    const QSizeF pad(frameMargin * area.width() / inner.width(), frameMargin * area.height() / inner.height());
    scene_->render(&painter, area.adjusted(-pad.width(), -pad.height(), pad.width(), pad.height()),
                   inner.adjusted(-frameMargin, -frameMargin, frameMargin, frameMargin), Qt::IgnoreAspectRatio);
}

} // namespace stabscope::ui
