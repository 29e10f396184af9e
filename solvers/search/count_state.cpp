#include "solvers/search/count_state.hpp"

#include <algorithm>
#include <bit>

namespace satdyn::solvers {

std::size_t cell_bytes(const CountIndex& index, Reads reads) {
  if (index.longest_clause() > std::numeric_limits<NarrowCell>::max() / 2) return sizeof(WideCell);
  const bool keeps_breaks =
      reads == Reads::kAllMembers && index.literals() >= kLeastWideK * index.clauses();
  if (!keeps_breaks) return sizeof(NarrowCell);
  return index.variables() <= (1U << 24U) ? sizeof(MediumCell) : sizeof(WideCell);
}

template <class Cell>
CountState<Cell>::CountState(const CountIndex& index, Reads reads)
    : index_(&index),
      reads_(reads),
      looks_ahead_(index.literals() * sizeof(std::uint32_t) > kCachedBytes),
      values_(index.variables()),
      cells_(index.clauses()),
      list_(std::size_t{index.clauses()} + 1),
      or_breaks_(kKeepsBreaks ? index.variables() : 0),
      critical_(kKeepsBreaks ? std::size_t{index.clauses()} + 1 : 0),
      probes_(index.longest_clause()) {}

template <class Cell>
void CountState<Cell>::start(const Values& values) {
  values_ = values;
  started_ = true;
  picked_ = kNone;
  std::fill_n(or_breaks_.data(), or_breaks_.size(), 0);
  std::uint32_t size = 0;
  for (std::uint32_t clause = 0; clause < index_->clauses(); ++clause) {
    Cell cell = 0;
    for (const Literal literal : index_->members(clause)) {
      const std::uint32_t truth = truth_in_low_bit(values.words().data(), literal.code()) & 1U;
      cell += static_cast<Cell>(truth * share(literal.variable()));
    }
    const bool is_xor = index_->kind(clause) == ClauseKind::kXor;
    if (is_xor) cell &= kOneTrue;
    if (kKeepsBreaks && !is_xor && has(1, cell)) ++or_breaks_[critical(cell)];
    const std::uint32_t unsatisfied = cell == 0 ? 1 : 0;
    cells_[clause] = static_cast<Cell>(cell + unsatisfied * kListed);
    list_[size] = clause;
    size += unsatisfied;
  }
  energy_ = size_ = size;
}

// No branch in a flip depends on a cell, so the processor can wait for many cells at once. A value
// to collect is therefore always written, and kept by advancing the end past it.
template <class Cell>
void CountState<Cell>::flip(Literal literal) {
  if (picked_ != kNone) unlist(picked_);
  picked_ = kNone;
  const Variable variable = literal.variable();
  const Literal rising = values_.false_literal(variable);
  values_.flip(variable);
  if (cells_.size() * sizeof(Cell) > 2 * kCachedBytes)
    prefetch_cells(index_->all_clauses(variable));
  const std::uint32_t first_new = size_;
  int change = raise_or_clauses(rising) + lower_or_clauses(~rising);
  if (index_->has_xor()) change += toggle_xor_clauses(variable);
  for (const std::uint32_t clause : std::span(&list_[first_new], &list_[size_])) {
    cells_[clause] = kListed;
  }
  energy_ += static_cast<std::uint64_t>(change);
}

template <class Cell>
int CountState<Cell>::raise_or_clauses(Literal literal) {
  Cell* const cells = cells_.data();
  Variable* relieved = critical_.data();
  int make = 0;
  for (const std::uint32_t clause : index_->or_clauses(literal)) {
    const Cell cell = cells[clause];
    cells[clause] = static_cast<Cell>(cell + share(literal.variable()));
    make += has(0, cell) ? 1 : 0;
    if constexpr (kKeepsBreaks) {
      *relieved = critical(cell);
      relieved += has(1, cell) ? 1 : 0;
    }
  }
  if constexpr (kKeepsBreaks) {
    for (const Variable variable : std::span(critical_.data(), relieved)) --or_breaks_[variable];
    or_breaks_[literal.variable()] = make;
  }
  return -make;
}

template <class Cell>
int CountState<Cell>::lower_or_clauses(Literal literal) {
  Cell* const cells = cells_.data();
  std::uint32_t* end = &list_[size_];
  Variable* burdened = critical_.data();
  int breaks = 0;
  for (const std::uint32_t clause : index_->or_clauses(literal)) {
    const auto cell = static_cast<Cell>(cells[clause] - share(literal.variable()));
    cells[clause] = cell;
    breaks += has(0, cell) ? 1 : 0;
    *end = clause;
    end += cell == 0 ? 1 : 0;
    if constexpr (kKeepsBreaks) {
      *burdened = critical(cell);
      burdened += has(1, cell) ? 1 : 0;
    }
  }
  for (const Variable variable : std::span(critical_.data(), burdened)) ++or_breaks_[variable];
  size_ = static_cast<std::uint32_t>(end - list_.data());
  return breaks;
}

template <class Cell>
int CountState<Cell>::toggle_xor_clauses(Variable variable) {
  Cell* const cells = cells_.data();
  std::uint32_t* end = &list_[size_];
  int change = 0;
  for (const std::uint32_t clause : index_->xor_clauses(variable)) {
    const Cell cell = cells[clause] ^= kOneTrue;
    change += 2 * static_cast<int>(has(0, cell)) - 1;
    *end = clause;
    end += cell == 0 ? 1 : 0;
  }
  size_ = static_cast<std::uint32_t>(end - list_.data());
  return change;
}

template <class Cell>
std::optional<Literal> CountState<Cell>::neighbour(const BreakProbe& probe) {
  picked_ = kNone;
  const std::uint32_t* clause = breakable(probe.literal).data();
  for (std::uint32_t left = dice_.below(static_cast<std::uint32_t>(probe.breaks)) + 1;; ++clause) {
    left -= has(1, cells_[*clause]) ? 1U : 0U;
    if (left == 0) break;
  }
  const std::span<const Literal> members = index_->members(*clause);
  if (members.size() == 1) return std::nullopt;
  Literal other = members[dice_.below(static_cast<std::uint32_t>(members.size() - 1))];
  if (other.variable() == probe.literal.variable()) other = members.back();
  if (looks_ahead_) prefetch_lists(other.variable());
  return other;
}

template <class Cell>
void CountState<Cell>::prefetch_lists(Variable variable) const {
  const CountIndex::List clauses = index_->all_clauses(variable);
  const std::size_t words = std::min(clauses.size(), kMostLines * kWordsPerLine);
  for (std::size_t word = 0; word < words; word += kWordsPerLine) prefetch(&clauses[word]);
  prefetch(&clauses.back());
}

// A step follows a chain of six loads: slot, start of the clause, members, their bounds, their
// lists, and the cells. Each loop here fetches one link for a whole batch of picks.
template <class Cell>
void CountState<Cell>::look_ahead() const {
  constexpr std::size_t kMostMembers = 8;
  constexpr std::size_t kFarBytes = 8 * kCachedBytes;
  const auto clause = [this](const Ticket& ticket) {
    return list_[std::min(ticket.slot, size_ - 1)];
  };
  for (const Ticket& ticket : dice_.ahead(2)) prefetch(&list_[ticket.slot]);
  for (const Ticket& ticket : dice_.ahead(1)) {
    index_->prefetch_start(clause(ticket));
    prefetch(&cells_[clause(ticket)]);
  }

  std::array<Literal, Dice::kBatch * kMostMembers> literals;
  std::size_t count = 0;
  for (const Ticket& ticket : dice_.ahead(0)) {
    const std::span<const Literal> members = index_->members(clause(ticket));
    const auto size = static_cast<std::uint32_t>(members.size());
    if (reads_ == Reads::kProposedMember && size > 0) {
      literals[count++] = members[Dice::likely_below(ticket.member, size)];
    } else if (size <= kMostMembers) {
      for (const Literal member : members) literals[count++] = member;
    }
  }
  const std::span<const Literal> read(literals.data(), count);
  for (const Literal literal : read) {
    index_->prefetch_bounds(literal.variable());
    if (kKeepsBreaks) prefetch(&or_breaks_[literal.variable()]);
  }
  for (const Ticket& ticket : dice_.ahead(1)) prefetch(index_->members(clause(ticket)).data());
  if (kKeepsBreaks && reads_ == Reads::kAllMembers) {
    // Only the flipped member's lists are read, and that is most often one that breaks least.
    const auto breaks_less = [this](Literal a, Literal b) {
      return or_breaks_[a.variable()] < or_breaks_[b.variable()];
    };
    for (const Ticket& ticket : dice_.ahead(0)) {
      const std::span<const Literal> members = index_->members(clause(ticket));
      if (members.empty() || members.size() > kMostMembers) continue;
      prefetch_lists(std::min_element(members.begin(), members.end(), breaks_less)->variable());
    }
    return;
  }
  for (const Literal literal : read) prefetch_lists(literal.variable());
  if (cells_.size() * sizeof(Cell) < kFarBytes) return;
  for (const Literal literal : read) {
    prefetch_cells(reads_ == Reads::kAllMembers ? breakable(literal)
                                                : index_->all_clauses(literal.variable()));
  }
}

template <class Cell>
void CountState<Cell>::save(std::string& bytes) const {
  append_bytes(bytes, dice_);
  append_bytes(bytes, values_.words().data(), values_.words().size());
  append_bytes(bytes, list_.data(), size_);
}

// Flipping the variables that differ is quicker than counting afresh when the states are close.
template <class Cell>
void CountState<Cell>::restore(ByteReader& bytes) {
  if (!started_) start(values_);
  picked_ = kNone;
  dice_ = bytes.read<Dice>();
  for (std::uint32_t word = 0; word < values_.words().size(); ++word) {
    std::uint32_t differing = bytes.read<std::uint32_t>() ^ values_.words()[word];
    for (; differing != 0; differing &= differing - 1) {
      const Variable variable = 32 * word + static_cast<Variable>(std::countr_zero(differing));
      if (variable >= values_.variables()) throw_damaged_state();
      flip(Literal(variable, false));
    }
  }
  while (size_ > 0) unlist(size_ - 1);
  std::uint64_t unsatisfied = 0;
  while (bytes.remaining() > 0) {
    const auto clause = bytes.read<std::uint32_t>();
    if (clause >= cells_.size() || (cells_[clause] & kListed) != 0) throw_damaged_state();
    unsatisfied += has(0, cells_[clause]) ? 1U : 0U;
    cells_[clause] |= kListed;
    list_[size_++] = clause;
  }
  if (unsatisfied != energy_) throw_damaged_state();
}

template class CountState<NarrowCell>;
template class CountState<MediumCell>;
template class CountState<WideCell>;

}  // namespace satdyn::solvers
