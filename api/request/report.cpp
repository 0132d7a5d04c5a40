#include "api/request/report.hpp"

#include <algorithm>
#include <array>

#include "api/messages/errors.hpp"

namespace gridbound::api {

void Report::mark_stopped(const std::optional<Stopped>& stopped) {
  if (!stopped) return;
  constexpr std::array kReasons{"time", "memory", "signal"};
  const std::array<std::string, 3> fields{" (" + field("time-limit") + ')', " (" + field("memory") + ')', ""};
  const auto reason = static_cast<std::size_t>(stopped->reason());
  if (exit != Exit::kRefuted) exit = Exit::kStopped;
  budget_spent = true;
  json["stopped"] = kReasons.at(reason);
  notes.push_back(std::string("stopped: ") + stopped->what() + fields.at(reason));
}

void Report::add_file(const std::string& field, const std::optional<std::string>& path,
                      const std::function<void(const std::string&)>& write) {
  if (path) files.push_back({field, [write, path] { write(*path); }});
}

void Report::add_file(const std::string& field, const std::optional<std::string>& path,
                      const std::function<void(const std::string&, const Budget&)>& write) {
  if (!path) return;
  const auto within = [write, path](const Budget& budget) { write(*path, budget); };
  files.push_back({field, [within] { within(Budget::unlimited()); }, within});
}

void Report::attempt(const std::string& field, const std::function<void()>& write) {
  try {
    blaming(api::field(field), write);
  } catch (const InputError& error) {
    if (std::ranges::count(notes, message_of(error)) == 0) notes.push_back(message_of(error));
  }
}

void Report::write_files(const Budget& budget) {
  const Budget afterwards({.time = std::chrono::milliseconds(500)});
  const Budget& rest = budget_spent ? afterwards : budget;
  for (const File& file : std::exchange(files, {})) {
    try {
      const auto write = [&] { file.write_within ? file.write_within(rest) : file.write(); };
      const auto stopped = until_stopped([&] { blaming(field(file.field), write); });
      if (stopped && !budget_spent) mark_stopped(stopped);
      if (stopped) notes.push_back(field(file.field) + " was not written: there was no time left");
      if (stopped && exit == Exit::kDone) exit = Exit::kStopped;
    } catch (const InputError& error) {
      notes.push_back(message_of(error));
      exit = Exit::kBadInput;
    }
  }
}

}  // namespace gridbound::api
