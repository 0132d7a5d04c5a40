#include "api/system/process.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <sstream>
#include <thread>

#include "api/system/files.hpp"
#include "engine/model/budget.hpp"

namespace gridbound::api {
namespace {

// A file in memory. Unlike a pipe, it never blocks either side.
class Channel {
 public:
  explicit Channel(std::string_view content = {}) : descriptor_(memfd_create("gridbound", MFD_CLOEXEC)) {
    if (descriptor_ < 0 || pwrite(descriptor_, content.data(), content.size(), 0) != std::ssize(content)) {
      throw InputError("cannot start a program: " + system_error_text());
    }
  }
  Channel(const Channel&) = delete;
  Channel& operator=(const Channel&) = delete;
  ~Channel() { close(descriptor_); }

  int descriptor() const { return descriptor_; }
  std::string content() const {
    std::string text(lseek(descriptor_, 0, SEEK_END), '\0');
    text.resize(std::max<ssize_t>(0, pread(descriptor_, text.data(), text.size(), 0)));
    return text;
  }

 private:
  int descriptor_;
};

// Ends the child if the budget that the thread watches ends first.
bool wait_for(pid_t child, int& status) {
  while (true) {
    if (const pid_t ended = waitpid(child, &status, WNOHANG); ended != 0) return ended == child;
    if (const auto stopped = until_stopped([] { Budget::check_watched(); })) {
      kill(child, SIGKILL);
      waitpid(child, &status, 0);
      throw Stopped(*stopped);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

}  // namespace

std::string run_program(const std::vector<std::string>& command, std::string_view input) {
  const std::array<Channel, 3> channels{Channel(input), Channel(), Channel()};
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < 3; ++stream) {
    posix_spawn_file_actions_adddup2(&actions, channels.at(stream).descriptor(), stream);
  }
  std::vector<std::string> words = command;
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) pointers[at] = words[at].data();
  pid_t child = 0;
  errno = posix_spawnp(&child, pointers[0], &actions, nullptr, pointers.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  int status = 0;
  if (errno != 0 || !wait_for(child, status)) {
    throw InputError(fmt::format("cannot run {}: {}", command[0], system_error_text()));
  }
  if (status != 0) throw InputError(fmt::format("{} failed: {}", command[0], trimmed(channels[2].content())));
  return channels[1].content();
}

void require_program(const std::string& program, const std::string& package) {
  const char* path = std::getenv("PATH");
  std::istringstream folders(path == nullptr ? "/usr/bin:/bin" : path);
  for (std::string folder; std::getline(folders, folder, ':');) {
    if (access(fmt::format("{}/{}", folder.empty() ? "." : folder, program).c_str(), X_OK) == 0) return;
  }
  throw InputError(fmt::format("{} is not installed; on Debian it is in the package {}", program, package));
}

}  // namespace gridbound::api
