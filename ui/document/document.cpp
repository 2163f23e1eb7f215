#include "ui/document/document.h"

#include "ui/scene/options.h"

namespace stabscope::ui {
namespace {

/// Each step may hold a whole problem with its results.
constexpr int undoLimit = 200;

/// Takes over the settings that the edit of the file changed, and keeps the user's others.
void adoptSettings(Settings& settings, const Settings& before, const Settings& after) {
    const auto adopt = [&](auto member) {
        if (before.*member != after.*member)
            settings.*member = after.*member;
    };
    adopt(&Settings::method);
    adopt(&Settings::h);
    adopt(&Settings::p);
    adopt(&Settings::tEnd);
    adopt(&Settings::start);
}

} // namespace

class Document::Swap : public QUndoCommand {
public:
    Swap(Document& document, Scene other, const QString& what, int gesture)
        : QUndoCommand(what), document_(document), other_(std::move(other)), gesture_(gesture) {}

    [[nodiscard]] int id() const override { return gesture_; }
    /// The later change is applied already, and this one holds the scene from before both.
    bool mergeWith(const QUndoCommand*) override { return true; }

    void redo() override { undo(); }
    void undo() override {
        if (std::exchange(applied_, true))
            other_.page = document_.scene_.page;
        std::swap(document_.scene_, other_);
        emit document_.changed();
    }

private:
    Document& document_;
    Scene other_;
    int gesture_;
    bool applied_ = false;
};

Document::Document(Scene scene) : scene_(std::move(scene)) {
    undoStack_.setUndoLimit(undoLimit);
}

void Document::commit(const QString& what, const Change& change, int gesture) {
    Scene next = scene_;
    change(next);
    if (next != scene_)
        undoStack_.push(new Swap(*this, std::move(next), what, gesture));
    else
        emit changed();
}

void Document::edit(const QString& what, const Change& change) {
    commit(what, change, currentGesture());
}

void Document::setOption(const std::string& name, const std::string& text) {
    edit("change of " + QString::fromStdString(name), [&](Scene& scene) { optionNamed(name).read(scene, text); });
}

void Document::setFraming(const std::string& kind, const Framing& framing) {
    edit("change of view", [&](Scene& scene) {
        scene.framings[kind] = framing;
        if (framing == Framing{})
            scene.framings.erase(kind);
    });
}

void Document::setPage(const std::string& page) {
    if (std::exchange(scene_.page, page) != page)
        emit changed();
}

void Document::load(const QString& what, std::function<Change()> load, Lane::Failure fail) {
    wantedConstants_.clear();
    loader_.start(
        [this, what, load = std::move(load), gesture = currentGesture()](const Lane::Post&) -> Lane::Delivery {
            return [this, what, change = load(), gesture] { commit(what, change, gesture); };
        },
        [this, fail = std::move(fail)](const InputError& error) {
            wantedConstants_.clear();
            emit changed(); // controls go back to the values that hold
            fail(error);
        });
}

void Document::setConstant(const std::string& name, double value, Lane::Failure fail) {
    std::map<std::string, double> wanted = loader_.isBusy() ? wantedConstants_ : std::map<std::string, double>{};
    wanted[name] = value;
    const auto reread = [base = scene_, wanted]() -> Change {
        Scene next = base;
        for (const auto& constant : wanted)
            next = withConstant(std::move(next), constant.first, constant.second);
        return [next](Scene& scene) {
            if (scene.source == next.source)
                std::tie(scene.overrides, scene.study) = std::tie(next.overrides, next.study);
        };
    };
    load("change of " + QString::fromStdString(name), reread, std::move(fail));
    wantedConstants_ = std::move(wanted);
}

void Document::setText(const std::string& text, Lane::Failure fail) {
    const auto reread = [source = ProblemSource{text, scene_.source.name, scene_.source.folder},
                         earlier = scene_.study]() -> Change {
        return [next = loadScene(source, {}, earlier.get())](Scene& scene) {
            adoptSettings(scene.settings, scene.problem().settings, next.settings);
            std::tie(scene.source, scene.overrides, scene.study, scene.home) =
                std::tie(next.source, next.overrides, next.study, next.home);
            scene.choices.field = 1;
        };
    };
    load("edit of the problem", reread, std::move(fail));
}

void Document::beginGesture() {
    if (gestureDepth_++ == 0) {
        ++gestures_;
        emit changed();
    }
}

void Document::endGesture() {
    if (gestureDepth_ > 0 && --gestureDepth_ == 0)
        emit changed();
}

} // namespace stabscope::ui
