// A C interface through which Querent queries your own KenLM. Compile it with the headers and the
// KENLM_MAX_ORDER of the library that you link:
//
//   c++ -O2 -shared -fPIC -DKENLM_MAX_ORDER=6 -I KENLM_SOURCE querent_kenlm.cc
//       /path/to/libkenlm.so -o libquerent_kenlm.so
//
// Only plain numbers and bytes cross the interface, and no exception does.

#include <cstdint>
#include <cstdio>
#include <cstring>
#include <exception>
#include <memory>
#include <string>
#include <vector>

#include "lm/enumerate_vocab.hh"
#include "lm/model.hh"

namespace {

struct Model : lm::EnumerateVocab {
  std::unique_ptr<lm::base::Model> kenlm;
  std::vector<std::string> words;

  void Add(lm::WordIndex id, const StringPiece &word) override {
    if (id >= words.size()) words.resize(id + 1);
    words[id].assign(word.data(), word.size());
  }
};

Model &Get(int64_t model) { return *reinterpret_cast<Model *>(static_cast<intptr_t>(model)); }

// A float's bits above a 32-bit number.
uint64_t Pack(float high, uint32_t low) {
  uint32_t bits;
  std::memcpy(&bits, &high, sizeof bits);
  return static_cast<uint64_t>(bits) << 32 | low;
}

}  // namespace

extern "C" {

// Changes whenever a function below does.
int32_t querent_kenlm_version() { return 1; }

// Returns a handle, or 0 with the reason in `error`.
int64_t querent_kenlm_load(const char *path, char *error, int32_t capacity) {
  try {
    std::unique_ptr<Model> model(new Model);
    lm::ngram::Config config;
    config.enumerate_vocab = model.get();
    config.load_method = util::LAZY;
    config.messages = nullptr;
    model->kenlm.reset(lm::ngram::LoadVirtual(path, config));
    if (model->kenlm->StateSize() == sizeof(lm::ngram::State)) {
      return reinterpret_cast<intptr_t>(model.release());
    }
    std::snprintf(error, capacity, "the bridge was compiled with another KENLM_MAX_ORDER");
  } catch (const std::exception &e) {
    std::snprintf(error, capacity, "%s", e.what());
  }
  return 0;
}

void querent_kenlm_unload(int64_t model) { delete &Get(model); }

int32_t querent_kenlm_order(int64_t model) { return Get(model).kenlm->Order(); }

int32_t querent_kenlm_size(int64_t model) { return static_cast<int32_t>(Get(model).words.size()); }

int32_t querent_kenlm_id(int64_t model, const char *word, int32_t length) {
  return Get(model).kenlm->BaseVocabulary().Index(StringPiece(word, length));
}

// The text lives as long as the model.
const char *querent_kenlm_word(int64_t model, int32_t id) { return Get(model).words[id].c_str(); }

// Scores `word` and advances the state. That has order - 1 slots, each a back-off weight above a
// word's id plus one, or 0 past the end of the context; so equal contexts have equal slots.
// Returns the log10 probability above the length of the n-gram that matched.
uint64_t querent_kenlm_score(int64_t model, uint64_t *slots, int32_t word) {
  const lm::base::Model &kenlm = *Get(model).kenlm;
  const int size = kenlm.Order() - 1;
  lm::ngram::State in, out;
  for (in.length = 0; in.length < size && slots[in.length] != 0; ++in.length) {
    const uint32_t bits = static_cast<uint32_t>(slots[in.length] >> 32);
    std::memcpy(&in.backoff[in.length], &bits, sizeof bits);
    in.words[in.length] = static_cast<uint32_t>(slots[in.length]) - 1;
  }
  const lm::FullScoreReturn result = kenlm.BaseFullScore(&in, word, &out);
  for (int i = 0; i < size; ++i) {
    slots[i] = i < out.length ? Pack(out.backoff[i], out.words[i] + 1) : 0;
  }
  return Pack(result.prob, result.ngram_length);
}

}  // extern "C"
