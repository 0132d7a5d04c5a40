#include "api/system/process.hpp"

#include <fmt/core.h>
#include <spawn.h>
#include <sys/mman.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <csignal>
#include <span>
#include <sstream>
#include <thread>

#include "api/system/files.hpp"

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

// Ends the child's group if the budget ends first.
void wait_for(pid_t child, const Budget& budget) {
  while (waitpid(child, nullptr, WNOHANG) == 0) {
    if (const auto stopped = until_stopped([&] { budget.check(); })) {
      kill(-child, SIGKILL);
      waitpid(child, nullptr, 0);
      throw Stopped(*stopped);
    }
    std::this_thread::sleep_for(std::chrono::milliseconds(2));
  }
}

// The child has a group of its own, and the default action for the signals that this process may ignore.
pid_t spawn(std::vector<std::string> words, std::span<const Channel> channels) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  for (int stream = 0; stream < std::ssize(channels); ++stream)
    posix_spawn_file_actions_adddup2(&actions, channels[stream].descriptor(), stream);
  sigset_t restored;
  sigemptyset(&restored);
  for (const int number : {SIGCHLD, SIGPIPE}) sigaddset(&restored, number);
  posix_spawnattr_t attributes;
  posix_spawnattr_init(&attributes);
  posix_spawnattr_setsigdefault(&attributes, &restored);
  posix_spawnattr_setflags(&attributes, POSIX_SPAWN_SETSIGDEF | POSIX_SPAWN_SETPGROUP);
  std::vector<char*> pointers(words.size() + 1);
  for (std::size_t at = 0; at < words.size(); ++at) pointers[at] = words[at].data();
  pid_t child = 0;
  const int error = posix_spawn(&child, pointers[0], &actions, &attributes, pointers.data(), environ);
  posix_spawnattr_destroy(&attributes);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) throw InputError("cannot start a program: " + std::generic_category().message(error));
  return child;
}

}  // namespace

// A caller that ignores SIGCHLD gets no exit status from the system, so a shell writes it to a fourth
// channel. The command's words are that shell's arguments, and never its code.
std::string run_program(const std::vector<std::string>& command, std::string_view input,
                        const Budget& budget) {
  const std::array<Channel, 4> channels{Channel(input), Channel(), Channel(), Channel()};
  std::vector<std::string> words{"/bin/sh", "-c", R"("$@" 3>&-; echo $? >&3)", "sh"};
  words.insert(words.end(), command.begin(), command.end());
  wait_for(spawn(std::move(words), channels), budget);
  if (channels[3].content() != "0\n")
    throw InputError(fmt::format("{} failed: {}", command[0], trimmed(channels[2].content())));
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
