#include "core/io/rdata/r_objects.h"

#include <bit>
#include <cmath>

#include "core/base/text.h"
#include "core/io/byte_cursor.h"
#include "core/io/encoding.h"
#include "core/io/limits.h"

namespace kinscope::rdata {
namespace {

using Kind = Object::Kind;

// The type of an item, in the lowest byte of its flags.
enum Item : std::uint8_t {
  kSymbol = 1,
  kPairs = 2,
  kClosure = 3,
  kEnvironment = 4,
  kPromise = 5,
  kCall = 6,
  kSpecial = 7,
  kBuiltIn = 8,
  kString = 9,
  kLogical = 10,
  kInteger = 13,
  kReal = 14,
  kComplex = 15,
  kStrings = 16,
  kDots = 17,
  kList = 19,
  kExpressions = 20,
  kByteCode = 21,
  kPointer = 22,
  kWeakReference = 23,
  kRaw = 24,
  kS4 = 25,
  kCompact = 238,
  kPairsWithAttributes = 239,
  kCallWithAttributes = 240,
  kBaseEnvironment = 241,
  kEmptyEnvironment = 242,
  kSharedCode = 243,
  kSharedCodeDefinition = 244,
  kPersistent = 247,
  kPackage = 248,
  kNamespace = 249,
  kBaseNamespace = 250,
  kGlobalEnvironment = 253,
  kNull = 254,
  kReference = 255,
};
constexpr std::uint32_t kHasAttributes = 1 << 9, kHasTag = 1 << 10, kIsLatin1 = 1 << 14;
constexpr std::uint32_t kNoLength = 0xFFFF'FFFF;

bool isPair(std::uint32_t flags) {
  const std::uint8_t type = flags;
  return type == kPairs || type == kClosure || type == kPromise || type == kCall || type == kDots;
}

std::string_view takeLetters(ByteCursor& cursor) {
  const std::uint64_t size = cursor.number(4);
  return cursor.take(size == kNoLength ? 0 : size);
}

class Parser {
 public:
  Parser(ByteCursor& cursor, const File& file, std::deque<Object>& store, Progress& progress)
      : cursor_(cursor), file_(file), store_(store), progress_(progress) {}

  const Object* read() { return read(word()); }

 private:
  struct Nesting {
    explicit Nesting(int& depth) : depth_(depth) {
      constexpr int kDeepest = 1000;
      if (++depth > kDeepest) throw Error("Its objects are nested past the limit of {}.", kDeepest);
    }
    ~Nesting() { --depth_; }
    int& depth_;
  };

  std::uint32_t word() { return cursor_.number(4); }

  std::size_t length() {
    std::uint64_t count = word();
    if (count == kNoLength) {
      count = std::uint64_t{word()} << 32;
      count |= word();
    }
    requireIntact(count <= cursor_.rest().size());
    return count;
  }

  Object& add(Kind kind = Kind::Other) {
    progress_.check();
    if (store_.size() > usableMemory() / (2 * sizeof(Object))) throw std::bad_alloc();
    return store_.emplace_back(Object{kind});
  }

  Object& remember(Object& object) {
    references_.push_back(&object);
    return object;
  }

  const Object* read(std::uint32_t flags) {
    static const Object kNothing{Kind::Null};
    const Nesting nesting(depth_);
    const std::uint8_t type = flags;
    if (isPair(flags)) return readPairs(flags);
    if (type == kCompact) return readCompact();
    if (type == kReference) {
      const std::size_t index = flags >> 8 != 0 ? flags >> 8 : word();
      requireIntact(index >= 1 && index <= references_.size());
      return references_[index - 1];
    }
    if (type == kBaseEnvironment || type == kEmptyEnvironment || type >= kBaseNamespace) {
      return &kNothing;
    }
    Object& object = add();
    if (type == kSymbol) {
      requireIntact(static_cast<std::uint8_t>(word()) == kString);
      remember(object) = {.kind = Kind::Symbol, .bytes = takeLetters(cursor_)};
    } else if (type >= kPersistent) {
      word();
      takeStrings(length());
      remember(object);
    } else if (type == kEnvironment) {
      remember(object);
      word();
      for (int part = 0; part < 4; ++part) read();
    } else {
      readContents(type, object);
      if ((flags & kHasAttributes) != 0) object.attributes = read();
    }
    return &object;
  }

  void readContents(std::uint8_t type, Object& object) {
    if (type == kLogical || type == kInteger || type == kReal) {
      object.kind = type == kLogical ? Kind::Logical : type == kReal ? Kind::Real : Kind::Integer;
      object.length = length();
      object.bytes = cursor_.take(object.length * (type == kReal ? 8 : 4));
    } else if (type == kStrings) {
      object.kind = Kind::Strings;
      object.length = length();
      object.bytes = takeStrings(object.length);
    } else if (type == kList || type == kExpressions) {
      object.kind = Kind::List;
      object.length = length();
      while (object.items.size() < object.length) object.items.push_back({{}, read()});
    } else if (type == kRaw || type == kComplex) {
      cursor_.take(length() * (type == kRaw ? 1 : 16));
    } else if (type == kString || type == kSpecial || type == kBuiltIn) {
      takeLetters(cursor_);
    } else if (type == kPointer || type == kWeakReference) {
      remember(object);
      for (int part = 0; part < (type == kPointer ? 2 : 0); ++part) read();
    } else if (type == kByteCode) {
      word();
      skipByteCode();
    } else {
      requireIntact(type == kS4);
    }
  }

  std::string_view takeStrings(std::size_t count) {
    const std::string_view from = cursor_.rest();
    for (; count > 0; --count) {
      const std::uint32_t flags = word();
      requireIntact(static_cast<std::uint8_t>(flags) == kString && (flags & kHasAttributes) == 0);
      takeLetters(cursor_);
    }
    return from.substr(0, from.size() - cursor_.rest().size());
  }

  // Whatever ends the chain, unless it is NULL, is its last item.
  const Object* readPairs(std::uint32_t flags) {
    Object& pairs = add(Kind::Pairs);
    for (; isPair(flags); flags = word()) {
      if ((flags & kHasAttributes) != 0) read();
      const std::string_view tag = (flags & kHasTag) != 0 ? read()->bytes : std::string_view();
      pairs.items.push_back({tag, read()});
    }
    if (const Object* end = read(flags); end->kind != Kind::Null) pairs.items.push_back({{}, end});
    return &pairs;
  }

  const Object* readCompact() {
    const Object* about = read();
    const Object* state = read();
    Object& object = add();
    requireIntact(!about->items.empty());
    const std::string_view name = about->items[0].value->bytes;
    const Object* inner = state->items.empty() ? nullptr : state->items[0].value;
    if (name == "compact_intseq" || name == "compact_realseq") {
      requireIntact(state->isNumeric() && state->length == 3);
      const double count = file_.number(*state, 0);
      object = {.kind = name == "compact_intseq" ? Kind::Integer : Kind::Real,
                .start = file_.number(*state, 1),
                .step = file_.number(*state, 2)};
      requireIntact(count >= 0 && count < 1e18 && std::abs(object.step) == 1 &&
                    std::isfinite(object.start));
      object.length = static_cast<std::size_t>(count);
    } else if (name == "deferred_string" && inner != nullptr && inner->isNumeric()) {
      object = {.kind = Kind::Strings, .length = inner->length, .spelled = inner};
    } else if (name.starts_with("wrap_") && inner != nullptr) {
      object = *inner;
    }
    object.attributes = read();
    return &object;
  }

  void skipByteCode() {
    const Nesting nesting(depth_);
    read();
    for (std::size_t constants = length(); constants > 0; --constants) {
      const std::uint32_t type = word();
      type == kByteCode ? skipByteCode() : skipConstant(type);
    }
  }

  void skipConstant(std::uint32_t type) {
    const Nesting nesting(depth_);
    for (; type != kSharedCode; type = word()) {
      if (type == kSharedCodeDefinition) {
        word();
        type = word();
      }
      const bool hasAttributes = type == kPairsWithAttributes || type == kCallWithAttributes;
      read();  // the attributes, the tag, or the constant itself
      if (!hasAttributes && type != kPairs && type != kCall) return;
      if (hasAttributes) read();
      skipConstant(word());
    }
    word();
  }

  ByteCursor& cursor_;
  const File& file_;
  std::deque<Object>& store_;
  Progress& progress_;
  std::vector<const Object*> references_;
  int depth_ = 0;
};

}  // namespace

const Object* Object::attribute(std::string_view name) const {
  if (attributes == nullptr) return nullptr;
  for (const Tagged& item : attributes->items) {
    if (item.tag == name) return item.value;
  }
  return nullptr;
}

File::File(std::string_view bytes, std::string encoding, Progress& progress)
    : encoding_(std::move(encoding)) {
  ByteCursor start(bytes);
  const bool workspace = bytes.starts_with("RD");
  if (workspace) start.take(5);
  const std::string_view form = start.take(2);
  if (form != "X\n" && form != "B\n") {
    throw Error("R saved it with ascii = TRUE, which is not supported. Save it without that.");
  }
  bigEndian_ = form == "X\n";
  ByteCursor cursor(start.rest(), bigEndian_);
  const std::uint64_t version = cursor.number(4);
  if (version != 2 && version != 3) {
    throw Error("It has version {} of R's format. Save it with version = 3.", version);
  }
  cursor.take(8);  // the versions of R that wrote it, and that can read it
  const std::string_view native = version == 3 ? takeLetters(cursor) : "";
  if (encoding_.empty()) encoding_ = native;
  const Object* top = Parser(cursor, *this, store_, progress).read();
  objects_ = workspace ? top->items : std::vector<Object::Tagged>{{{}, top}};
}

std::uint64_t File::bits(const Object& vector, std::size_t index) const {
  return OrderedBytes{vector.bytes, bigEndian_}.number(8 * index, 8);
}

double File::number(const Object& vector, std::size_t index) const {
  constexpr std::uint64_t kMissingInteger = 0x8000'0000;
  if (vector.step != 0) return vector.start + vector.step * static_cast<double>(index);
  if (vector.kind == Kind::Real) return std::bit_cast<double>(bits(vector, index));
  const std::uint64_t word = OrderedBytes{vector.bytes, bigEndian_}.number(4 * index, 4);
  return word == kMissingInteger ? kMissing : static_cast<std::int32_t>(word);
}

std::string File::utf8(std::string_view text, bool latin1) const {
  if (!latin1 && isUtf8(text)) return std::string(text);
  std::string converted;
  const std::string encoding = latin1 || encoding_.empty() ? "Windows-1252" : encoding_;
  const bool sound = convertToUtf8(text, encoding, converted) && isUtf8(converted);
  return sound ? converted : repairedUtf8(text);
}

void File::eachString(const Object& vector, std::size_t count,
                      const std::function<void(std::string_view)>& take) const {
  ByteCursor cursor(vector.bytes, bigEndian_);
  for (std::size_t i = 0; i < count; ++i) {
    if (vector.spelled != nullptr) {
      const double value = number(*vector.spelled, i);
      take(std::isfinite(value) ? exactText(value) : "");
      continue;
    }
    const bool latin1 = (cursor.number(4) & kIsLatin1) != 0;
    const std::string_view text = takeLetters(cursor);
    if (text.size() > kLongestCell) throwLongCell();
    isAscii(text) ? take(text) : take(utf8(text, latin1));
  }
}

std::vector<std::string> File::strings(const Object* vector) const {
  std::vector<std::string> all;
  if (vector == nullptr || vector->kind != Kind::Strings) return all;
  constexpr std::size_t kLongestSequence = 1'000'000;  // which takes no room in the file
  requireIntact(vector->spelled == nullptr || vector->spelled->step == 0 ||
                vector->length <= kLongestSequence);
  requireRoomFor(vector->length, sizeof(std::string) / sizeof(double));
  eachString(*vector, vector->length, [&](std::string_view text) { all.emplace_back(text); });
  return all;
}

}  // namespace kinscope::rdata
