#include "solvers/search/count_state.hpp"

#include <bit>

namespace satdyn::solvers {

CountState::CountState(const CountIndex& index)
    : index_(&index),
      looks_ahead_(index.literals() * 2 * sizeof(std::uint32_t) > 2 * kCachedBytes),
      values_(index.variables()),
      cells_(index.clauses()),
      list_(std::size_t{index.clauses()} + 1) {}

void CountState::start(const Values& values) {
  values_ = values;
  started_ = true;
  std::uint32_t size = 0;
  for (std::uint32_t clause = 0; clause < index_->clauses(); ++clause) {
    std::uint32_t count = 0;
    for (const Literal literal : index_->members(clause)) {
      count += truth_in_low_bit(values_.words().data(), literal.code()) & 1U;
    }
    if (index_->kind(clause) == ClauseKind::kXor) count %= 2;
    const std::uint32_t unsatisfied = count == 0 ? 1 : 0;
    cells_[clause] = count + unsatisfied * (kUnsatisfied + size);
    list_[size] = clause;
    size += unsatisfied;
  }
  size_ = size;
}

void CountState::flip(Literal literal) {
  const Literal rising = values_.false_literal(literal.variable());
  values_.flip(literal.variable());
  std::uint32_t* const cells = cells_.data();
  std::uint32_t* const list = list_.data();
  std::uint32_t size = size_;
  const auto satisfy = [&](std::uint32_t clause) {
    const std::uint32_t last = list[--size];
    list[cells[clause] - kUnsatisfied] = last;
    cells[last] = cells[clause];
    cells[clause] = 1;
  };
  for (const std::uint32_t clause : index_->or_clauses(rising)) {
    if (cells[clause] >= kUnsatisfied) {
      satisfy(clause);
    } else {
      ++cells[clause];
    }
  }
  for (const std::uint32_t clause : index_->xor_clauses(literal.variable())) {
    if (cells[clause] >= kUnsatisfied) {
      satisfy(clause);
    } else {
      cells[clause] = kUnsatisfied + size;
      list[size++] = clause;
    }
  }
  // Whether a clause breaks cannot be predicted, so this loop does without the branch.
  const std::uint32_t first_broken = size;
  for (const std::uint32_t clause : index_->or_clauses(~rising)) {
    list[size] = clause;
    size += --cells[clause] == 0 ? 1U : 0U;
  }
  for (std::uint32_t i = first_broken; i < size; ++i) cells[list[i]] = kUnsatisfied + i;
  size_ = size;
}

std::optional<Literal> CountState::neighbour(const BreakProbe& probe) {
  const std::uint32_t* clause = breakable(probe.literal).data();
  for (std::uint32_t left = dice_.below(static_cast<std::uint32_t>(probe.breaks)) + 1;; ++clause) {
    left -= cells_[*clause] == 1 ? 1U : 0U;
    if (left == 0) break;
  }
  const std::span<const Literal> members = index_->members(*clause);
  if (members.size() == 1) return std::nullopt;
  const Literal other = members[dice_.below(static_cast<std::uint32_t>(members.size() - 1))];
  return other.variable() == probe.literal.variable() ? members.back() : other;
}

// A step follows a chain of six loads: slot, start of the clause, members, their bounds, their
// lists, and the cells. Each stage here fetches one link, having read those before it.
void CountState::look_ahead(Reads reads) const {
  constexpr std::size_t kMostMembers = 8;
  constexpr std::size_t kMostCells = 64;
  const auto clause = [this](std::uint32_t picks) {
    return list_[std::min(dice_.ahead(picks).slot, size_ - 1)];
  };
  const auto members = [&](std::uint32_t picks) {
    const std::span<const Literal> all = index_->members(clause(picks));
    const auto size = static_cast<std::uint32_t>(all.size());
    if (reads == Reads::kAllMembers || size == 0)
      return all.first(std::min(all.size(), kMostMembers));
    return all.subspan(Dice::likely_below(dice_.ahead(picks).member, size), 1);
  };
  prefetch(&list_[dice_.ahead(Dice::kLookAhead - 1).slot]);
  index_->prefetch_start(clause(13));
  prefetch(index_->members(clause(10)).data());
  for (const Literal member : members(7)) index_->prefetch_bounds(member.variable());
  for (const Literal member : members(4)) {
    const CountIndex::List clauses = index_->all_clauses(member.variable());
    prefetch(clauses.data());
    prefetch(&clauses.back());
  }
  if (cells_.size() * sizeof(std::uint32_t) < 2 * kCachedBytes) return;
  for (const Literal member : members(1)) {
    const CountIndex::List clauses =
        reads == Reads::kAllMembers ? breakable(member) : index_->all_clauses(member.variable());
    if (clauses.size() > kMostCells) continue;
    for (const std::uint32_t next : clauses) prefetch(&cells_[next]);
  }
}

void CountState::save(std::string& bytes) const {
  append_bytes(bytes, dice_);
  append_bytes(bytes, values_.words().data(), values_.words().size());
  append_bytes(bytes, list_.data(), size_);
}

// Flipping the variables that differ is quicker than counting afresh when the states are close.
void CountState::restore(ByteReader& bytes) {
  if (!started_) start(values_);
  dice_ = bytes.read<Dice>();
  for (std::uint32_t word = 0; word < values_.words().size(); ++word) {
    std::uint32_t differing = bytes.read<std::uint32_t>() ^ values_.words()[word];
    for (; differing != 0; differing &= differing - 1) {
      const Variable variable = 32 * word + static_cast<Variable>(std::countr_zero(differing));
      if (variable >= values_.variables()) throw_damaged_state();
      flip(Literal(variable, false));
    }
  }
  // The list now holds the right clauses, which remain to be put in the saved order.
  if (bytes.remaining() != size_ * sizeof(std::uint32_t)) throw_damaged_state();
  for (std::uint32_t place = 0; place < size_; ++place) {
    const auto clause = bytes.read<std::uint32_t>();
    if (clause >= cells_.size() || cells_[clause] < kUnsatisfied + place) throw_damaged_state();
    const std::uint32_t displaced = list_[place];
    std::swap(list_[place], list_[cells_[clause] - kUnsatisfied]);
    std::swap(cells_[clause], cells_[displaced]);
  }
}

}  // namespace satdyn::solvers
