#pragma once

#include <cstddef>
#include <optional>
#include <string>
#include <string_view>

namespace satdyn::solvers {

/// Turns a file's bytes, piece by piece, into the clean UTF-8 that TextReader describes. The first
/// piece tells the encoding. Throws InputError with the cause alone.
class Decoder {
 public:
  void append(std::string_view piece, std::string& text);
  /// Call after the last piece.
  void finish(std::string& text);

 private:
  struct Encoding {
    std::size_t unit_bytes;
    bool big_endian;
  };

  static Encoding detect(std::string_view start);
  void decode_pending(std::size_t keep, std::string& text);
  char32_t take_unit(std::string_view& bytes) const;
  char32_t take_wide(std::string_view& bytes) const;
  void put(char32_t code, std::string& text);

  std::optional<Encoding> encoding_;
  std::string pending_;  // a character may lie across two pieces
  bool after_return_ = false;
};

}  // namespace satdyn::solvers
