#pragma once

#include <QFile>
#include <QProcess>
#include <QProcessEnvironment>

namespace stabscope::testing {

inline QByteArray contentOf(const QString& path) {
    QFile file(path);
    return file.open(QIODevice::ReadOnly) ? file.readAll() : QByteArray();
}

inline QString written(const QString& path, const QByteArray& content) {
    QFile file(path);
    file.open(QIODevice::WriteOnly);
    file.write(content);
    return path;
}

struct Outcome {
    int status = -1;
    QByteArray output;
    QByteArray errors;
};

/// Runs a shell line with the built program on the PATH, and with no display.
inline Outcome shell(const QString& line, const QString& folder) {
    QProcessEnvironment environment = QProcessEnvironment::systemEnvironment();
    for (const char* variable : {"DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM"})
        environment.remove(variable);
    environment.insert("PATH", BUILD_FOLDER ":" + environment.value("PATH"));
    QProcess process;
    process.setProcessEnvironment(environment);
    process.setWorkingDirectory(folder);
    process.start("bash", {"-ec", line});
    process.waitForFinished(-1);
    return {process.exitStatus() == QProcess::NormalExit ? process.exitCode() : -1, process.readAllStandardOutput(),
            process.readAllStandardError()};
}

/// The fenced blocks of one language in a Markdown file.
inline QStringList codeBlocks(const QString& path, const QString& language) {
    QStringList blocks = QString::fromUtf8(contentOf(path)).split("```" + language + "\n").mid(1);
    for (QString& block : blocks)
        block.truncate(block.indexOf("```"));
    return blocks;
}

} // namespace stabscope::testing
