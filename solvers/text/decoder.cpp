#include "solvers/text/decoder.hpp"

#include <algorithm>
#include <array>
#include <iterator>
#include <utility>

#include <boost/locale/utf.hpp>

#include "solvers/support/error.hpp"

namespace satdyn::solvers {
namespace {

namespace utf = boost::locale::utf;
using namespace std::string_view_literals;

constexpr std::size_t kLongestCharacter = 4;
constexpr char32_t kReplacement = 0xFFFD;

/// Windows-1252 from 0x80 to 0x9F. Elsewhere it agrees with Unicode.
constexpr std::u32string_view kWindows1252 = U"€?‚ƒ„…†‡ˆ‰Š‹Œ?Ž??‘’“”•–—˜™š›œ?žŸ";
static_assert(kWindows1252.size() == 32);

/// The length of a start of `bytes` that needs no change: printable ASCII, tabs and newlines.
std::size_t plain_length(std::string_view bytes) {
  const auto is_odd = [](unsigned char c) {
    return static_cast<unsigned char>((static_cast<unsigned char>(c - ' ') >= 0x60) & (c != '\n') &
                                      (c != '\t'));
  };
  constexpr std::size_t kBlock = 16;  // a fixed length without branches, which compilers vectorise
  std::size_t length = 0;
  for (; length + kBlock <= bytes.size(); length += kBlock) {
    std::array<unsigned char, kBlock> odd{};
    for (std::size_t i = 0; i < kBlock; ++i) {
      odd[i] = is_odd(static_cast<unsigned char>(bytes[length + i]));
    }
    if (odd != decltype(odd){}) break;
  }
  while (length < bytes.size() && is_odd(static_cast<unsigned char>(bytes[length])) == 0) ++length;
  return length;
}

/// A byte that is not part of valid UTF-8 is taken from a legacy code page. Numbers are the same in
/// all of those, so a wrong guess can only misspell a name or a comment.
char32_t take_narrow(std::string_view& bytes) {
  auto next = bytes.begin();
  const utf::code_point code = utf::utf_traits<char>::decode(next, bytes.end());
  if (code != utf::illegal && code != utf::incomplete) {
    bytes = {next, bytes.end()};
    return code;
  }
  const auto byte = static_cast<unsigned char>(bytes.front());
  bytes.remove_prefix(1);
  return byte < 0xA0 ? kWindows1252[byte - 0x80U] : byte;
}

bool is_space(char32_t code) {
  return (code >= 0x2000 && code <= 0x200A) ||
         U"\v\f\x1A\u00A0\u202F\u205F\u3000"sv.find(code) != std::u32string_view::npos;
}

bool is_invisible(char32_t code) {
  return U"\uFEFF\u200B\u200E\u200F\u2060"sv.find(code) != std::u32string_view::npos;
}

}  // namespace

Decoder::Encoding Decoder::detect(std::string_view start) {
  if (start.starts_with("\xFF\xFE\0\0"sv)) return {4, false};
  if (start.starts_with("\0\0\xFE\xFF"sv)) return {4, true};
  if (start.starts_with("\xFF\xFE")) return {2, false};
  if (start.starts_with("\xFE\xFF")) return {2, true};
  // Without a mark, UTF-16 shows by the zero half of its ASCII characters.
  start = start.substr(0, 4096);
  std::array<std::size_t, 2> zeros{};
  for (std::size_t i = 0; i < start.size(); ++i) zeros[i % 2] += start[i] == '\0' ? 1U : 0U;
  const auto [fewer, more] = std::minmax(zeros[0], zeros[1]);
  if (4 * more > start.size() && 8 * fewer < more) return {2, zeros[0] > zeros[1]};
  return {1, false};
}

void Decoder::append(std::string_view piece, std::string& text) {
  if (!encoding_) encoding_ = detect(piece);
  pending_ += piece;
  decode_pending(kLongestCharacter - 1, text);
}

void Decoder::finish(std::string& text) { decode_pending(0, text); }

void Decoder::decode_pending(std::size_t keep, std::string& text) {
  std::string_view bytes = pending_;
  while (bytes.size() > keep) {
    if (encoding_->unit_bytes > 1) {
      put(take_wide(bytes), text);
    } else if (const std::size_t plain = after_return_ ? 0 : plain_length(bytes); plain > 0) {
      text += bytes.substr(0, plain);
      bytes.remove_prefix(plain);
    } else {
      put(take_narrow(bytes), text);
    }
  }
  pending_.erase(0, pending_.size() - bytes.size());
}

char32_t Decoder::take_unit(std::string_view& bytes) const {
  const auto [size, big_endian] = *encoding_;
  if (bytes.size() < size) throw InputError("the UTF-16 or UTF-32 text is cut off");
  char32_t unit = 0;
  for (std::size_t i = 0; i < size; ++i) {
    unit = unit << 8U | static_cast<unsigned char>(bytes[big_endian ? i : size - 1 - i]);
  }
  bytes.remove_prefix(size);
  return unit;
}

char32_t Decoder::take_wide(std::string_view& bytes) const {
  const char32_t unit = take_unit(bytes);
  if (encoding_->unit_bytes == 2 && (unit & 0xFC00U) == 0xD800) {
    std::string_view rest = bytes;
    if (const char32_t low = take_unit(rest); (low & 0xFC00U) == 0xDC00) {
      bytes = rest;
      return 0x10000 + ((unit & 0x3FFU) << 10U | (low & 0x3FFU));
    }
  }
  return utf::is_valid_codepoint(unit) ? unit : kReplacement;
}

void Decoder::put(char32_t code, std::string& text) {
  if (std::exchange(after_return_, code == '\r') && code == '\n') return;
  if (code >= ' ' && code < 0x80) {
    text += static_cast<char>(code);
  } else if (code == '\r' || code == '\n') {
    text += '\n';
  } else if (code == 0) {
    throw InputError("this is not text: it holds a zero byte");
  } else if (code == U'\u2212') {
    text += '-';
  } else if (is_space(code)) {
    text += ' ';
  } else if (!is_invisible(code)) {
    utf::utf_traits<char>::encode(code, std::back_inserter(text));
  }
}

}  // namespace satdyn::solvers
