#include "cli/manual.hpp"

#include <fmt/format.h>

#include <boost/algorithm/string/replace.hpp>

#include "cli/flags.hpp"
#include "cli/help.hpp"
#include "engine/policies/builtin.hpp"

namespace gridbound::cli {
namespace {

std::string roff(std::string text) {
  boost::replace_all(text, "\\", "\\e");
  boost::replace_all(text, "-", "\\-");
  boost::replace_all(text, "'", "\\(aq");
  boost::replace_all(text, "ℓ", "\\[u2113]");
  return text;
}

std::string roff_options(const api::Options& options) {
  std::string text;
  for (const api::Option& option : options)
    text += fmt::format(".TP\n\\fB{}\\fR\n{}\n", roff(option_synopsis(option)), roff(option_help(option)));
  return text;
}

}  // namespace

std::string man_page() {
  std::string page = R"(.TH GRIDBOUND 1 "" "Gridbound )" GRIDBOUND_VERSION R"("
.ad l
.SH NAME
gridbound, gridbound\-check \- exact worst cases and lower bounds for online Grid Scheduling
.SH SYNOPSIS
\fBgridbound\fR \fICOMMAND\fR [\fIFLAGS\fR]
.br
\fBgridbound\-check\fR \fIFILE\fR...
.SH DESCRIPTION
The items are known, bins of varying size arrive one at a time, and the cost is the total size of the bins used.
\fBgridbound\fR finds exact answers about this game, and \fBgridbound\-check\fR verifies its certificates.
.SH FLAGS OF EVERY COMMAND
)" + roff_options(common_options()) +
                     ".SH COMMANDS\n";
  for (const api::Command& command : api::commands()) {
    page += fmt::format(".SS gridbound {} {}\n{}\n{}.PP\n.EX\n", command.name, roff(command.usage),
                        roff(command.summary), roff_options(command.options));
    for (const std::string& example : command.examples)
      page += fmt::format("gridbound {} {}\n", command.name, roff(example));
    page += ".EE\n";
  }
  return page + R"(.SH EXIT STATUS
0 done; 1 a claim was refuted; 2 bad input, or a file that cannot be read or written;
3 stopped by a budget or a signal.
.SH SEE ALSO
The manual and the examples are in \fIshare/doc/gridbound\fR under the installation's prefix.
)";
}

std::string bash_completion() {
  std::string cases;
  std::vector<std::string> names;
  for (const api::Command& command : api::commands()) {
    std::vector<std::string> flags;
    for (const api::Option& option : command.options + common_options()) flags.push_back("--" + option.name);
    cases += fmt::format("    {}) words='{}' ;;\n", names.emplace_back(command.name), fmt::join(flags, " "));
  }
  return fmt::format(R"sh(# Completion for gridbound. What matches no word is completed as a file name.
_gridbound() {{
  local typed=${{COMP_WORDS[COMP_CWORD]}} words=
  case ${{COMP_WORDS[1]}} in
{}  esac
  [[ $typed == -* ]] || words=
  case ${{COMP_WORDS[COMP_CWORD - 1]}} in
    --policy) words='{}' ;;
    --method) words='fast plain' ;;
    --kernel) words='vector scalar' ;;
  esac
  ((COMP_CWORD > 1)) || words='{} --help --version'
  mapfile -t COMPREPLY < <(compgen -W "$words" -- "$typed")
}}
complete -o default -F _gridbound gridbound
)sh",
                     cases, fmt::join(builtin_policy_names(), " "), fmt::join(names, " "));
}

}  // namespace gridbound::cli
