// The man page and the shell completion, made from the table of commands so that they cannot fall behind it.
#include "app/command.h"
#include "core/method/method.h"
#include "ui/figures/kinds.h"
#include "ui/scene/bundled.h"

#include <QString>
#include <fmt/format.h>
#include <fmt/ranges.h>

#include <set>

namespace stabscope::app {
namespace {

std::string roff(const std::string& text) {
    return QString::fromStdString(text).replace("\\", "\\e").replace("-", "\\-").replace("'", "\\(aq").toStdString();
}

void printManPage() {
    fmt::print(".\\\" -*- coding: UTF-8 -*-\n.TH STABSCOPE 1 \"\" \"stabscope {}\"\n.SH NAME\nstabscope \\- stability "
               "of IMEX multistep methods for delay equations\n"
               ".SH SYNOPSIS\n.B stabscope\n[SUBCOMMAND] [PROBLEM] [OPTIONS]\n.SH DESCRIPTION\n{}\n.SH SUBCOMMANDS\n",
               STABSCOPE_VERSION, roff(commands().front().summary));
    std::set<std::string> common;
    for (const Command& command : commands()) {
        fmt::print(".SS {}\n", command.name.empty()
                                   ? "The window, and the options of every subcommand that takes a problem"
                                   : command.name);
        if (!command.name.empty())
            fmt::print("{}.\n", roff(command.summary));
        for (const Flag& flag : command.flags) {
            if (command.name.empty())
                common.insert(flag.help);
            if (command.name.empty() || !common.contains(flag.help))
                fmt::print(".TP\n\\fB{}\\fR {}\n{}\n", roff(flag.spelled()), roff(flag.placeholder), roff(flag.help));
        }
        fmt::print(".PP\n.EX\n{}\n.EE\n", roff(command.example));
    }
    fmt::print(".SH EXIT STATUS\n0 when the question was answered, 2 for bad input or usage, and 1 otherwise.\n"
               ".SH SEE ALSO\nThe manual in share/doc/stabscope under the installation prefix.\n");
}

template <class Items>
std::string namesOf(const Items& items) {
    std::string names;
    for (const auto& item : items)
        names += item.name + " ";
    return names;
}

void printBashCompletion() {
    std::string flagsByCommand;
    for (const Command& command : commands()) {
        std::string flags = "--help";
        for (const Flag& flag : command.flags)
            flags += flag.isPositional() ? "" : " " + flag.spelled();
        // The window's pattern matches everything, so it has to come last.
        flagsByCommand.insert(0,
                              fmt::format("    {}) flags='{}' ;;\n", command.name.empty() ? "*" : command.name, flags));
    }
    fmt::print(R"(_stabscope() {{
  local word=${{COMP_WORDS[COMP_CWORD]}} flags choices='{examples}'
  case ${{COMP_WORDS[1]}} in
{flags}  esac
  [[ $COMP_CWORD == 1 ]] && choices+=' {commands}'
  [[ $word == -* ]] && choices=$flags
  case ${{COMP_WORDS[COMP_CWORD-1]}} in
    plot) choices='{kinds}' ;;
    --method | --compare) choices='{methods}' ;;
    --start) choices='restart history' ;;
    --over) choices='p h' ;;
    --only) choices='guarantees' ;;
    --size) choices='column two-column slide' ;;
    -o | --A | --B | --matrix | matrix | figures) choices= ;;
  esac
  mapfile -t COMPREPLY < <(compgen -W "$choices" -- "$word")
}}
complete -o default -F _stabscope stabscope
)",
               fmt::arg("examples", fmt::join(ui::bundledNames("examples"), " ")), fmt::arg("flags", flagsByCommand),
               fmt::arg("commands", namesOf(commands())), fmt::arg("kinds", namesOf(ui::figureKinds())),
               fmt::arg("methods", namesOf(catalogue())));
}

void runManual(const Arguments& arguments) {
    if (arguments.text("FORM") != "man" && arguments.text("FORM") != "bash")
        throw InputError("the forms are man and bash");
    arguments.text("FORM") == "man" ? printManPage() : printBashCompletion();
}

} // namespace

Command manualCommand() {
    return {"manual",
            "Print the man page, or the completion script for bash",
            {{"FORM", "", "man or bash", Flag::Count::Required}},
            "stabscope manual bash",
            runManual};
}

} // namespace stabscope::app
