#include "ui/pages/figure_panel.h"

#include "core/model/lags.h"
#include "core/support/number_text.h"
#include "ui/controls/controls.h"
#include "ui/scene/lists.h"
#include "ui/scene/spans.h"

#include <QContextMenuEvent>
#include <QHBoxLayout>
#include <QMenu>
#include <QProgressBar>

namespace stabscope::ui {

FigurePanel::FigurePanel(Document& document, const std::string& kind)
    : document_(document), corner_(new QWidget(this)), cornerRow_(new QHBoxLayout(corner_)),
      progress_(new QProgressBar),
      lane_(figureKind(kind).isUrgent ? Lane::Priority::Foreground : Lane::Priority::Background) {
    cornerRow_->setContentsMargins(0, 2, 4, 0);
    cornerRow_->setSpacing(0);
    cornerRow_->setSizeConstraint(QLayout::SetFixedSize);
    progress_->setFixedSize(70, 8);
    progress_->setTextVisible(false);
    progress_->setAccessibleName("Progress");
    stop_ = glyphButton("■", "Stop or resume the computation", [this] { stopOrResume(); });
    allLayers_ = glyphButton("all layers", "Show every layer, or only those that the verdict rests on",
                             [this] { document_.setOption("layers", allLayers_->isChecked() ? "all" : "essential"); });
    allLayers_->setCheckable(true);
    for (QWidget* widget : std::initializer_list<QWidget*>{
             progress_, stop_, allLayers_, glyphButton("↺", "Reset the view", [this] { requestReset(); }),
             glyphButton("❐", "Fill the window, or go back", [this] { emit fillRequested(); }),
             glyphButton("↧", "Export this figure", [this] { emit exportRequested(); })}) {
        widget->setFocusPolicy(widget == stop_ ? Qt::TabFocus : Qt::NoFocus); // the menus reach the others
        cornerRow_->addWidget(widget);
    }
    connect(&document, &Document::changed, this, &FigurePanel::refresh);
    connect(&document, &Document::readingChanged, this, &FigurePanel::showState);
    connect(&lane_, &Lane::stateChanged, this, &FigurePanel::showState);
    connect(this, &PlotView::gestureBegan, &document_, &Document::beginGesture);
    connect(this, &PlotView::gestureEnded, &document_, &Document::endGesture);
    connect(this, &PlotView::picked, this, &FigurePanel::pick);
    connect(this, &PlotView::framingRequested, this,
            [this](const Framing& framing) { document_.setFraming(kind_->name, framing); });
    connect(this, &PlotView::cameraRequested, this, [this](Camera camera) {
        document_.edit("turn of the surface", [&](Scene& scene) {
            std::tie(scene.choices.azimuth, scene.choices.elevation) = std::pair(camera.azimuth, camera.elevation);
        });
    });
    setKind(kind);
}

void FigurePanel::setKind(const std::string& kind) {
    if (std::exchange(kind_, &figureKind(kind)) == &figureKind(kind))
        return;
    setObjectName(qt(kind));
    allLayers_->setVisible(std::count(kind_->options.begin(), kind_->options.end(), "layers") > 0);
    setAccessibleName(qt(kind_->summary));
    lane_.cancel();
    truthLane_.cancel();
    withoutTruth_.reset();
    inputs_ = {};
    made_ = {};
    setHeld(false);
    present();
    refresh();
}

void FigurePanel::refresh() {
    if (!isVisible())
        return;
    const Scene& scene = document_.scene();
    setHeld(document_.inGesture());
    allLayers_->setChecked(scene.choices.layers == Layers::All);
    const bool reframed = setFraming(scene.framing(kind_->name));
    if (kind_->mark || (reframed && (made_.endsWithRun || !figure().remark.empty())))
        present();
    if (const FigureInputs inputs = inputsOf(*kind_, scene); std::exchange(inputs_, inputs) != inputs) {
        stopped_ = madeIsCurrent_ = false;
        refusal_.clear();
        truthLane_.cancel();
        withoutTruth_.reset();
        const auto delivery = [this, inputs](const Figure& figure) -> Lane::Delivery {
            return [this, inputs, figure] { take(figure, inputs); };
        };
        lane_.start(
            [scene, delivery, kind = kind_](const Lane::Post& post) {
                return delivery(kind->make(scene, [&](const Figure& stage) { post(delivery(stage)); }));
            },
            [delivery](const InputError& error) { delivery({.remark = error.what()})(); });
    }
    addTruth();
    showState();
}

void FigurePanel::take(const Figure& figure, const FigureInputs& inputs) {
    made_ = figure;
    madeIsCurrent_ = inputs == inputs_;
    if (kind_->withTruth && document_.scene().showsTruth && !figure.layers.empty()) {
        withoutTruth_ = madeIsCurrent_ ? std::optional(figure) : std::nullopt;
        if (lastTruth_.first == truthSubject())
            made_.layers.insert(made_.layers.begin(), lastTruth_.second.begin(), lastTruth_.second.end());
    }
    present();
    addTruth();
}

FigurePanel::TruthSubject FigurePanel::truthSubject() const {
    const Scene& scene = document_.scene();
    return {kind_, scene.study, scene.settings.tEnd, scene.choices.time, made_.y.scale};
}

/// It waits for the end of a drag, so that it never slows one.
void FigurePanel::addTruth() {
    if (!withoutTruth_ || document_.inGesture() || !isVisible())
        return;
    truthLane_.start(
        [this, scene = document_.scene(), kind = kind_,
         plain = *std::exchange(withoutTruth_, std::nullopt)](const Lane::Post&) -> Lane::Delivery {
            return [this, figure = kind->withTruth(plain, scene)] {
                made_ = figure;
                lastTruth_ = {truthSubject(), figure.layers};
                std::erase_if(lastTruth_.second, [](const Layer& layer) { return layer.id != trueLayerId; });
                present();
            };
        },
        [this](const InputError& error) {
            made_.addRemark(std::string("There is no true solution: ") + error.what() + ".");
            present();
        });
}

void FigurePanel::present() {
    Figure figure = finished(made_, *kind_, document_.scene());
    try {
        requireDrawable(figure, document_.scene().framing(kind_->name));
    } catch (const InputError& error) {
        figure.addRemark("The " + error.key() + " is not used: " + error.cause() + ".");
    }
    figure.addRemark(refusal_);
    if (stopped_)
        figure.remark = "Stopped before the end. Press ▶ to compute it in full.";
    else if (figure.layers.empty() && figure.remark.empty())
        figure.remark = "Computing…";
    setFigure(std::move(figure));
}

void FigurePanel::showState() {
    const bool loading = document_.isSlow() && kind_->needs == FigureKind::Needs::Problem;
    setStale(!made_.layers.empty() && (loading || (!madeIsCurrent_ && (lane_.isSlow() || stopped_))));
    progress_->setVisible(lane_.isSlow());
    progress_->setRange(0, lane_.isSlow() && !lane_.progress() ? 0 : 100);
    progress_->setValue(static_cast<int>(100 * lane_.progress().value_or(0)));
    stop_->setVisible(lane_.isSlow() || stopped_);
    stop_->setText(stopped_ ? "▶" : "■");
    placeCorner();
}

/// An audience has no use for the buttons, so in a presentation they cover the title, and only under the pointer.
void FigurePanel::placeCorner() {
    corner_->setAutoFillBackground(isPresenting());
    corner_->setVisible(!isPresenting() || underMouse() || !stop_->isHidden());
    cornerRow_->activate();
    corner_->move(width() - corner_->width(), 0);
    const int temporaryWidth =
        (progress_->isHidden() ? 0 : progress_->width()) + (stop_->isHidden() ? 0 : stop_->width());
    setTitleInset(isPresenting() ? 0 : corner_->width() - temporaryWidth);
}

void FigurePanel::stopOrResume() {
    stopped_ = !stopped_;
    if (stopped_)
        lane_.cancel();
    else
        inputs_ = {};
    present();
    refresh();
}

void FigurePanel::pick(Complex point) {
    using Picks = FigureKind::Picks;
    const Scene scene = document_.scene();
    const Projection projection = picture().projection.value_or(Projection{});
    if (!std::exchange(refusal_, "").empty())
        present();
    document_.beginGesture();
    try {
        switch (kind_->picks) {
        case Picks::Nothing: break;
        case Picks::Probe:
            document_.setOption("probe",
                                writeComplex({projection.x.rounded(point.real()), projection.x.rounded(point.imag())}));
            break;
        case Picks::Power:
            document_.setOption("p", rounded(scene.study->pair().allowsEveryP()
                                                 ? point.real()
                                                 : std::clamp(std::round(point.real()), 0.0, 2.0)));
            break;
        case Picks::Step:
        case Picks::StepAndDelay:
            document_.setOption("h", rounded(point.real()));
            if (const std::optional<std::string> delay = nameOfOnlyDelay(scene.model());
                delay && kind_->picks == Picks::StepAndDelay)
                document_.setConstant(*delay, roundedTo(std::max(point.imag(), 0.0), 3),
                                      [this](const InputError& error) { refuse(error); });
            break;
        case Picks::OneName: setAlong(projection.x, thresholdSpan(scene).name, point.real()); break;
        case Picks::TwoNames:
            setAlong(projection.x, chartSpans(scene)[0].name, point.real());
            setAlong(projection.y, chartSpans(scene)[1].name, point.imag());
            break;
        }
    } catch (const InputError& error) {
        refuse(error);
    }
    document_.endGesture();
}

void FigurePanel::refuse(const InputError& error) {
    refusal_ = std::string("Not set: ") + error.what() + ".";
    present();
}

void FigurePanel::setAlong(const Span& axis, const std::string& name, double value) {
    if (isStepName(document_.scene(), name))
        document_.setOption("h", exact(axis.rounded(value)));
    else
        document_.setConstant(name, axis.rounded(value), [this](const InputError& error) { refuse(error); });
}

void FigurePanel::showEvent(QShowEvent*) {
    refresh();
    // What is left from the last visit must not pass for the answer, even for a moment.
    if (!madeIsCurrent_) {
        made_ = {};
        present();
    }
}

void FigurePanel::hideEvent(QHideEvent*) {
    if (lane_.isBusy() || truthLane_.isBusy())
        inputs_ = {};
    lane_.cancel();
    truthLane_.cancel();
}

bool FigurePanel::event(QEvent* event) {
    const bool handled = PlotView::event(event);
    switch (event->type()) {
    case QEvent::Resize:
    case QEvent::FontChange:
    case QEvent::Enter:
    case QEvent::Leave: placeCorner(); break;
    default: break;
    }
    return handled;
}

void FigurePanel::contextMenuEvent(QContextMenuEvent* event) {
    auto* menu = new QMenu(this);
    menu->setAttribute(Qt::WA_DeleteOnClose);
    menu->addAction("&Reset the view", this, &PlotView::requestReset);
    menu->addAction("&Fill the window", this, &FigurePanel::fillRequested);
    menu->addAction("&Export…", this, &FigurePanel::exportRequested);
    menu->addSeparator();
    for (const Layer& layer : figure().layers) {
        if (layer.name.empty())
            continue;
        QAction* action =
            menu->addAction(menuText(qt(layer.name.flat())), this, [this, id = layer.id] { requestToggle(id); });
        action->setCheckable(true);
        action->setChecked(!document_.scene().framing(kind_->name).hidden.contains(layer.id));
    }
    menu->popup(event->globalPos());
}

} // namespace stabscope::ui
