#include "ui/pages/result_table.h"

#include <QHeaderView>

namespace stabscope::ui {

ResultTable::ResultTable(Document& document, const QString& name, std::function<std::string(const Scene&)> inputs,
                         Compute compute)
    : document_(document), inputsOf_(std::move(inputs)), compute_(std::move(compute)) {
    setAccessibleName(name);
    setEditTriggers(NoEditTriggers);
    setSelectionBehavior(SelectRows);
    setSelectionMode(SingleSelection);
    setTabKeyNavigation(false);
    setShowGrid(false);
    setAlternatingRowColors(true);
    setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    verticalHeader()->hide();
    verticalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    horizontalHeader()->setSectionResizeMode(QHeaderView::ResizeToContents);
    horizontalHeader()->setStretchLastSection(true);
    horizontalHeader()->setDefaultAlignment(Qt::AlignLeft);
    connect(&document, &Document::changed, this, &ResultTable::refresh);
    connect(&lane_, &Lane::stateChanged, this, [this] {
        if (lane_.isStale())
            fill({{"Computing…"}});
    });
}

void ResultTable::refresh() {
    const Scene& scene = document_.scene();
    if (const std::string inputs = inputsOf_(scene); !isVisible() || std::exchange(inputs_, inputs) == inputs)
        return;
    study_ = scene.study;
    const auto delivery = [this](const Content& content) -> Lane::Delivery {
        return [this, content] { fill(content); };
    };
    lane_.start(
        [scene, delivery, compute = compute_](const Lane::Post& post) {
            return delivery(compute(scene, [&](const Content& stage) { post(delivery(stage)); }));
        },
        [this](const InputError& error) {
            fill({{"This cannot be computed"}, {std::vector<std::string>{error.what()}}});
        });
}

void ResultTable::fill(const Content& content) {
    setRowCount(static_cast<int>(content.rows.size()));
    setColumnCount(static_cast<int>(content.header.size()));
    for (int j = 0; j < columnCount(); ++j)
        setHorizontalHeaderItem(j, new QTableWidgetItem(QString::fromStdString(content.header[j])));
    horizontalHeader()->setSectionResizeMode(columnCount() == 1 ? QHeaderView::Stretch : QHeaderView::ResizeToContents);
    for (int i = 0; i < rowCount(); ++i)
        for (int j = 0; j < columnCount(); ++j)
            setItem(i, j, new QTableWidgetItem(QString::fromStdString(content.rows[i][j] + "   ")));
}

void ResultTable::showEvent(QShowEvent* event) {
    QTableWidget::showEvent(event);
    if (inputs_ != inputsOf_(document_.scene()))
        fill({{"Computing…"}});
    refresh();
}

void ResultTable::hideEvent(QHideEvent* event) {
    QTableWidget::hideEvent(event);
    if (lane_.isBusy())
        inputs_.clear();
    lane_.cancel();
}

} // namespace stabscope::ui
