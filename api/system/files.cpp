#include "api/system/files.hpp"

#include <fcntl.h>
#include <fmt/core.h>
#include <sys/stat.h>
#include <unistd.h>

#include <filesystem>
#include <fstream>
#include <random>

namespace gridbound::api {
namespace {

namespace fs = std::filesystem;

[[noreturn]] void fail(const std::string& path, const std::string& why) {
  throw InputError(fmt::format("cannot write {}: {}", quote(path), why));
}

// A device, a pipe, or the file that standard output goes to. A rename would replace it.
bool is_stream(const std::string& path) {
  std::error_code ignored;
  return fs::is_other(path, ignored) || fs::equivalent(path, "/proc/self/fd/1", ignored) ||
         fs::equivalent(path, "/proc/self/fd/2", ignored);
}

// A file beside `path`, with a name that no other process or machine picks. Removed unless it is put in
// place.
class Draft {
 public:
  explicit Draft(const std::string& path) : path_(path) {
    std::error_code error;
    target_ = fs::is_symlink(path, error) ? fs::weakly_canonical(path, error) : fs::path(path);
    if (!target_.has_filename() || fs::is_directory(target_, error)) fail(path, "it is not a file's name");
    thread_local std::mt19937_64 names(std::uint64_t{std::random_device()()} << 32U | std::random_device()());
    draft_ = target_.parent_path() / fmt::format(".gridbound-{:016x}.tmp", names());
    descriptor_ = open(draft_.c_str(), O_WRONLY | O_CREAT | O_EXCL | O_CLOEXEC, 0666);
    if (descriptor_ < 0) fail(path, system_error_text());
    if (struct stat old{}; stat(target_.c_str(), &old) == 0) fchmod(descriptor_, old.st_mode | S_IWUSR);
  }
  Draft(const Draft&) = delete;
  Draft& operator=(const Draft&) = delete;
  ~Draft() {
    close(descriptor_);
    if (!draft_.empty()) unlink(draft_.c_str());
  }

  const fs::path& name() const { return draft_; }
  void put_in_place(Durability durability) {
    if (durability == Durability::kSynced && fdatasync(descriptor_) != 0) fail(path_, system_error_text());
    if (rename(draft_.c_str(), target_.c_str()) != 0) fail(path_, system_error_text());
    draft_.clear();
  }

 private:
  std::string path_;
  fs::path target_;
  fs::path draft_;
  int descriptor_;
};

// Ends a write at its first failure, or with the budget.
class BudgetedFile final : public std::filebuf {
 public:
  BudgetedFile(std::string path, const Budget& budget) : path_(std::move(path)), budget_(budget) {}

 private:
  static constexpr std::streamsize kBytesPerCheck = 1 << 20;

  std::streamsize xsputn(const char* text, std::streamsize length) override {
    unchecked_ += length;
    if (unchecked_ > kBytesPerCheck) {
      unchecked_ = 0;
      budget_.check();
    }
    if (std::filebuf::xsputn(text, length) != length) fail(path_, system_error_text());
    return length;
  }

  std::string path_;
  const Budget& budget_;
  std::streamsize unchecked_ = 0;
};

}  // namespace

std::string system_error_text() {
  return std::generic_category().message(errno);
}

void write_file(const std::string& path, const std::function<void(std::ostream&)>& write,
                const Budget& budget, Durability durability) {
  std::optional<Draft> draft;
  if (!is_stream(path)) draft.emplace(path);
  BudgetedFile file(path, budget);
  if (file.open(draft ? draft->name() : fs::path(path), std::ios::binary | std::ios::app) == nullptr)
    fail(path, system_error_text());
  std::ostream stream(&file);
  try {
    stream.exceptions(std::ios::badbit | std::ios::failbit);
    write(stream);
  } catch (const std::ios::failure&) {
    fail(path, system_error_text());
  }
  if (file.close() == nullptr) fail(path, system_error_text());
  if (draft) draft->put_in_place(durability);
}

void write_file(const std::string& path, std::string_view content, Durability durability) {
  write_file(
      path, [&](std::ostream& file) { file << content; }, Budget::unlimited(), durability);
}

void require_writable(const std::string& path) {
  if (!is_stream(path)) const Draft trial(path);
}

bool same_file(const std::string& first, const std::string& second) {
  std::error_code ignored;
  if (fs::is_other(first, ignored)) return false;
  const auto place = [&](const std::string& path) {
    return fs::weakly_canonical(fs::absolute(path, ignored), ignored);
  };
  return fs::equivalent(first, second, ignored) || (!place(first).empty() && place(first) == place(second));
}

}  // namespace gridbound::api
