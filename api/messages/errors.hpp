#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "engine/model/types.hpp"

namespace gridbound::api {

// Stands for a request's field in a message, until a caller words it: as --max-bin, max_bin or max-bin.
std::string field(std::string_view name);

using FieldWording = std::function<std::string(const std::string& name)>;
std::string worded(std::string_view message, const FieldWording& wording = std::identity());

// Bad input whose message may name fields. what() has their plain names.
class RequestError : public InputError {
 public:
  explicit RequestError(std::string message) : InputError(worded(message)), message_(std::move(message)) {}
  const std::string& message() const { return message_; }
  // The first that the message names; empty if there is none.
  std::string field() const;

 private:
  std::string message_;
};

// The message of any error, with its fields still to be worded.
std::string message_of(const InputError& error);

// Runs `work`, and puts `where` before the message of any InputError from it.
template <class Work>
auto blaming(std::string_view where, Work work) {
  try {
    return work();
  } catch (const InputError& error) {
    throw RequestError(std::string(where) + ": " + message_of(error));
  }
}

}  // namespace gridbound::api
