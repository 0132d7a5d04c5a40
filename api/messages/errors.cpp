#include "api/messages/errors.hpp"

namespace gridbound::api {
namespace {

// quote() removes control characters from users' text.
constexpr char kFieldStart = '\x02';
constexpr char kFieldEnd = '\x03';

}  // namespace

std::string field(std::string_view name) {
  return kFieldStart + std::string(name) + kFieldEnd;
}

std::string worded(std::string_view message, const FieldWording& wording) {
  std::string text;
  while (true) {
    const std::size_t start = message.find(kFieldStart);
    const std::size_t end = message.find(kFieldEnd, start);
    if (end == std::string_view::npos) return text.append(message);
    text.append(message.substr(0, start))
        .append(wording(std::string(message.substr(start + 1, end - start - 1))));
    message.remove_prefix(end + 1);
  }
}

std::string RequestError::field() const {
  std::string first;
  worded(message_, [&](const std::string& name) { return first = first.empty() ? name : first; });
  return first;
}

std::string message_of(const InputError& error) {
  const auto* const with_fields = dynamic_cast<const RequestError*>(&error);
  return with_fields != nullptr ? with_fields->message() : error.what();
}

}  // namespace gridbound::api
