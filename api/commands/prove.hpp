#pragma once

#include "adversaries/tree/play.hpp"
#include "api/formats/json.hpp"

namespace gridbound::api {

struct ProveRequest {
  ScaledTree tree;
  Algorithms algorithms = Algorithms::kDeterministic;
  Units units = {};
  bool at_given_size = false;
  bool explain_forks = false;
};

struct ProveResult {
  ProveRequest request;
  std::optional<TreeProof> proof;
  RationalInterval proven;  // of what the tree forces
  std::vector<ForkExample> forks;
  std::optional<Stopped> stopped;
};

ProveResult run(const ProveRequest& request, Budget& budget);

std::string text_of(const ProveResult& result);
Json json_of(const ProveResult& result);
// These need the proof, and the drawing needs the forks too.
void write_certificate(const std::string& path, const ProveResult& result,
                       const Budget& budget = Budget::of_thread());
void write_coq_theorem(const std::string& path, const ProveResult& result, const Budget& budget);
std::string latex_of(const ProveResult& result);
void write_plot(const std::string& path, const ProveResult& result,
                const Budget& budget = Budget::of_thread());
void write_drawing(const std::string& path, const ProveResult& result);

}  // namespace gridbound::api
