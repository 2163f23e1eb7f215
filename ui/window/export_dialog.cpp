#include "ui/window/export_dialog.h"

#include "ui/document/questions.h"
#include "ui/export/command.h"
#include "ui/export/export.h"
#include "ui/scene/lists.h"

#include <QApplication>
#include <QCheckBox>
#include <QClipboard>
#include <QFormLayout>
#include <QPainter>
#include <fmt/format.h>

namespace stabscope::ui {
namespace {

QLineEdit* lineEdit(const QString& name, const std::string& text, const QString& hint) {
    auto* box = new QLineEdit(qt(text));
    box->setAccessibleName(name);
    box->setPlaceholderText(hint);
    return box;
}

std::optional<double> optionalNumber(const QLineEdit& box) {
    return box.text().trimmed().isEmpty() ? std::nullopt : std::optional(readNumber(box.text().toStdString()));
}

/// On a chequered ground, where transparency shows.
QPixmap mounted(const QImage& image) {
    QPixmap sheet(image.size());
    sheet.fill(Qt::white);
    QPainter painter(&sheet);
    for (int y = 0; y < image.height(); y += 8)
        for (int x = y % 16; x < image.width(); x += 16)
            painter.fillRect(x, y, 8, 8, QColor(0xe4e4e4));
    painter.drawImage(image.rect(), image);
    return sheet;
}

} // namespace

ExportDialog::ExportDialog(const FigureKind& kind, Scene scene, Figure figure, Page& page, QWidget* parent)
    : QDialog(parent), kind_(kind), scene_(std::move(scene)), figure_(std::move(figure)), page_(page),
      preview_(new QLabel), message_(new InkLabel) {
    setWindowTitle("Export the figure");
    setAttribute(Qt::WA_DeleteOnClose);
    resize(960, 560);
    preview_->setAccessibleName("Preview");
    preview_->setAlignment(Qt::AlignCenter);
    preview_->setSizePolicy(QSizePolicy::Ignored, QSizePolicy::Ignored);
    preview_->setBackgroundRole(QPalette::AlternateBase);
    preview_->setAutoFillBackground(true);
    message_->setAccessibleName("Export status");
    auto* side = new QVBoxLayout;
    side->addLayout(makeForm());
    side->addWidget(message_);
    side->addStretch(1);
    side->addLayout(makeButtons());
    auto* layout = new QHBoxLayout(this);
    layout->addWidget(preview_, 2);
    layout->addLayout(side, 1);
}

QLayout* ExportDialog::makeForm() {
    presets_ = comboBox("Size preset");
    presets_->addItem("Any size");
    for (const PagePreset& preset : pagePresets())
        presets_->addItem(qt(preset.label), qt(preset.size));
    size_ = lineEdit("Size", page_.size, "900x600, 85x60mm or 3.5x2.5in");
    size_->setToolTip(size_->placeholderText());
    dpi_ = lineEdit("DPI", page_.dpi ? rounded(*page_.dpi, 6) : "", "automatic");
    fontSize_ = lineEdit("Font size", page_.fontSize ? rounded(*page_.fontSize, 6) : "", "automatic, in points");
    format_ = comboBox("Format");
    format_->addItems({"SVG", "PNG", "PDF", "CSV"});
    const bool scalar = kind_.needs == FigureKind::Needs::Nothing;
    frames_ = lineEdit("Frames",
                       scalar ? "z=-0.5:-50:30"
                              : "h=" + rounded(scene_.settings.h / 4) + ":" + rounded(scene_.settings.h * 8) + ":30",
                       "NAME=FROM:TO:COUNT");
    frames_->setToolTip("NAME=FROM:TO:COUNT, for h, p, z, m, tau or a parameter");

    auto* form = new QFormLayout;
    form->addRow("&Format", format_);
    form->addRow("&Made for", presets_);
    form->addRow("&Size", size_);
    form->addRow("&DPI", dpi_);
    form->addRow("F&ont size", fontSize_);
    for (const auto& [label, member] : {std::pair{"Title", &Page::title},
                                        {"Legend", &Page::legend},
                                        {"Transparent ground", &Page::transparent},
                                        {"Greyscale", &Page::greyscale}}) {
        auto* box = new QCheckBox(label);
        box->setAccessibleName(label);
        box->setChecked(page_.*member);
        connect(box, &QCheckBox::toggled, this, &ExportDialog::read);
        switches_.emplace_back(box, member);
        form->addRow("", box);
    }
    form->addRow("F&rames", frames_);
    for (QLineEdit* box : {size_, dpi_, fontSize_})
        connect(box, &QLineEdit::textChanged, this, &ExportDialog::read);
    connect(presets_, &QComboBox::activated, this, [this](int index) {
        if (index > 0)
            size_->setText(presets_->itemData(index).toString());
    });
    return form;
}

QString ExportDialog::suggestedName(const QString& suffix) const {
    return qt(kind_.name) + "." + suffix.toLower();
}

QLayout* ExportDialog::makeButtons() {
    const auto copyImage = [this] {
        QApplication::clipboard()->setImage(imageOf(figure_, scene_.framing(kind_.name), page_).content);
        return "The image is on the clipboard.";
    };
    const auto copyCommand = [this] {
        QApplication::clipboard()->setText(
            qt(commandLine(plotArguments(kind_, scene_, page_, suggestedName(format_->currentText()).toStdString()))));
        return "The command is on the clipboard.";
    };
    const auto askForFrames = [this] {
        const FrameSweep sweep = readFrameSweep(frames_->text().toStdString());
        askForFile(this, "Name the frames", suggestedName("png"), "*.png",
                   [this, sweep](const std::filesystem::path& name) {
                       writeFrame(sweep, 0, name, scene_.framing(kind_.name));
                   });
        return "";
    };
    QPushButton* save = pushButton("Export…", "Write the file", [this] {
        askForFile(this, "Export the figure", suggestedName(format_->currentText()),
                   "Figures (*.svg *.png *.pdf *.csv)", [this](const std::filesystem::path& path) { write(path); });
    });
    save->setDefault(true);
    auto* grid = new QGridLayout;
    grid->addWidget(pushButton("Copy image", "Put the image on the clipboard", [=, this] { attempt(copyImage); }), 0,
                    0);
    grid->addWidget(pushButton("Copy as command", "The command line that makes this figure again",
                               [=, this] { attempt(copyCommand); }),
                    0, 1);
    grid->addWidget(pushButton("Export frames…", "Sweep the value given under Frames, into numbered PNG files",
                               [=, this] { attempt(askForFrames); }),
                    1, 0);
    grid->addWidget(save, 1, 1);
    grid->addWidget(pushButton("Close", "", [this] { close(); }), 2, 1);
    return grid;
}

void ExportDialog::attempt(const std::function<std::string()>& action) {
    try {
        message_->say(action());
        message_->setInk(Ink::Muted);
    } catch (const InputError& error) {
        message_->say(error.what());
        message_->setInk(Ink::Field);
    }
}

void ExportDialog::read() {
    attempt([this] {
        Page page{size_->text().trimmed().toStdString(), optionalNumber(*dpi_), optionalNumber(*fontSize_)};
        for (const auto& [box, member] : switches_)
            page.*member = box->isChecked();
        const Sheet sheet = sheetOf(page);
        page_ = page;
        presets_->setCurrentIndex(std::max(0, presets_->findData(qt(page.size))));
        preview();
        return fmt::format("{:.0f} × {:.0f} mm; {} × {} pixels as PNG.", sheet.size.width() * 25.4 / 96,
                           sheet.size.height() * 25.4 / 96, sheet.pixels.width(), sheet.pixels.height());
    });
}

/// The same page at the resolution that fills the preview, so that its layout is the file's.
void ExportDialog::preview() {
    const Sheet sheet = sheetOf(page_);
    const QSizeF room = QSizeF(preview_->size() - QSize(16, 16)).expandedTo({32, 32}) * devicePixelRatioF();
    const double scale = std::min(room.width() / sheet.size.width(), room.height() / sheet.size.height());
    QPixmap pixmap = mounted(imageOf(figure_, scene_.framing(kind_.name), page_, scale).content);
    pixmap.setDevicePixelRatio(devicePixelRatioF());
    preview_->setPixmap(pixmap);
}

void ExportDialog::resizeEvent(QResizeEvent*) {
    read();
}

void ExportDialog::write(const std::filesystem::path& path) {
    attempt([&] {
        exportFigure(figure_, scene_.framing(kind_.name), page_, path);
        return "Wrote " + path.string();
    });
}

/// Each frame is computed in the background and painted here, so the dialog stays alive, and closing it stops the run.
void ExportDialog::writeFrame(const FrameSweep& sweep, int index, const std::filesystem::path& name,
                              const Framing& framing) {
    const auto finish = [=, this](const Frame& frame) {
        const Framing held = heldStill(frame.figure, framing);
        exportFigure(frame.figure, held, page_, frame.path);
        if (index + 1 < sweep.count)
            writeFrame(sweep, index + 1, name, held);
        return fmt::format("Wrote frame {} of {}: {}", index + 1, sweep.count, frame.path.string());
    };
    lane_.start(
        [=, this, kind = &kind_, scene = scene_](const Lane::Post&) -> Lane::Delivery {
            return [=, this, frame = makeFrame(*kind, scene, sweep, index, name)] {
                attempt([&] { return finish(frame); });
            };
        },
        [this](const InputError& error) { attempt([&]() -> std::string { throw error; }); });
}

} // namespace stabscope::ui
