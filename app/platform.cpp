#include "app/platform.h"

#include <QApplication>

#include <clocale>

namespace stabscope::app {
namespace {

void start(const QByteArray& platforms) {
    static int argc = 1;
    static char name[] = "stabscope";
    static char* argv[] = {name, nullptr};
    // Qt tries the platforms in turn, and complains about each that fails.
    qputenv("QT_QPA_PLATFORM", platforms);
    const QtMessageHandler usual = qInstallMessageHandler([](QtMsgType type, const QMessageLogContext&,
                                                             const QString&) {
        if (type == QtFatalMsg) {
            std::fputs("stabscope: Qt's offscreen platform is missing; install the package qt6-qpa-plugins\n", stderr);
            std::_Exit(1);
        }
    });
    new QApplication(argc, argv);
    qInstallMessageHandler(usual);
    std::setlocale(LC_NUMERIC, "C"); // Qt has just set the user's locale, and files have decimal points
    QApplication::setApplicationName("stabscope");
    QApplication::setOrganizationName("stabscope");
    QApplication::setApplicationVersion(STABSCOPE_VERSION);
    QApplication::setDesktopFileName("stabscope");
}

} // namespace

void startOffscreen() {
    if (QApplication::instance() != nullptr)
        return;
    // A desktop's theme plugin would try to open its display, and its scale factors would change the figure.
    qputenv("QT_QPA_PLATFORMTHEME", "none");
    for (const char* variable : {"QT_SCALE_FACTOR", "QT_SCREEN_SCALE_FACTORS", "QT_FONT_DPI"})
        qunsetenv(variable);
    start("offscreen");
}

bool startOnDisplay() {
    QByteArrayList platforms;
    if (!qEnvironmentVariableIsEmpty("QT_QPA_PLATFORM"))
        platforms << qgetenv("QT_QPA_PLATFORM");
    if (!qEnvironmentVariableIsEmpty("DISPLAY"))
        platforms << "xcb";
    if (!qEnvironmentVariableIsEmpty("WAYLAND_DISPLAY"))
        platforms << "wayland";
    if (platforms.empty())
        startOffscreen();
    else
        start(platforms.join(';') + ";offscreen");
    return QApplication::platformName() != "offscreen";
}

void stopQt() {
    delete QApplication::instance();
}

} // namespace stabscope::app
