#include "tools/python/native/arrow_column.h"

#include <cmath>
#include <cstdio>
#include <cstring>
#include <functional>
#include <map>
#include <numeric>
#include <optional>
#include <string_view>
#include <utility>

#include "io/status.h"
#include "tools/python/native/spelling.h"

namespace weft {
namespace {

// The places of the wanted cells in an array's buffers, or kNull.
using Places = std::vector<int64_t>;
constexpr int64_t kNull = -1;

using Decoder =
    std::function<TableCells(const ArrowArray& array, const Places& places)>;

struct ArrowType {
  std::string name;
  Decoder decode;  // Empty if it cannot be read.
};

// Buffers need not be aligned.
template <typename T>
T ValueAt(const void* buffer, int64_t place) {
  T value;
  std::memcpy(&value, static_cast<const char*>(buffer) + place * sizeof(T),
              sizeof(T));
  return value;
}

bool BitAt(const void* buffer, int64_t place) {
  return (ValueAt<uint8_t>(buffer, place / 8) >> place % 8 & 1) != 0;
}

void MarkNulls(const ArrowArray& array, Places& places) {
  if (array.null_count == 0 || array.n_buffers == 0 ||
      array.buffers[0] == nullptr)
    return;
  for (int64_t& place : places) {
    if (place != kNull && !BitAt(array.buffers[0], place)) place = kNull;
  }
}

// `spell(array, place)` gives the text of a cell that is not null.
template <typename Spell>
Decoder AsText(Spell spell) {
  return [spell](const ArrowArray& array, const Places& places) {
    TextCells cells;
    for (const int64_t place : places) {
      if (place == kNull) {
        cells.Add("");
      } else {
        cells.Add(spell(array, place));
      }
    }
    return cells;
  };
}

// A run with a null, or with a number too large, is given as text.
template <typename T>
TableCells DecodeWholes(const ArrowArray& array, const Places& places) {
  std::vector<int64_t> wholes(places.size());
  for (size_t i = 0; i < places.size(); ++i) {
    const T value =
        places[i] == kNull ? 0 : ValueAt<T>(array.buffers[1], places[i]);
    if (places[i] == kNull || !std::in_range<int64_t>(value))
      return AsText([](const ArrowArray& from, int64_t place) {
        return std::to_string(ValueAt<T>(from.buffers[1], place));
      })(array, places);
    wholes[i] = static_cast<int64_t>(+value);
  }
  return wholes;
}

template <typename T>
TableCells DecodeReals(const ArrowArray& array, const Places& places) {
  std::vector<double> reals(places.size());
  for (size_t i = 0; i < places.size(); ++i)
    reals[i] =
        places[i] == kNull
            ? NAN
            : static_cast<double>(ValueAt<T>(array.buffers[1], places[i]));
  return reals;
}

// IEEE 754's binary16.
struct Half {
  explicit operator double() const {
    const int exponent = bits >> 10 & 31;
    const int fraction = bits & 1023;
    const double size = exponent == 31 ? (fraction == 0 ? INFINITY : NAN)
                        : exponent == 0
                            ? std::ldexp(fraction, -24)
                            : std::ldexp(1024 + fraction, exponent - 25);
    return bits >> 15 == 0 ? size : -size;
  }

  uint16_t bits;
};

using BytesAt = std::string_view (*)(const ArrowArray& array, int64_t place);

template <typename Offset>
std::string_view BytesByOffsets(const ArrowArray& array, int64_t place) {
  const char* const bytes = static_cast<const char*>(array.buffers[2]);
  return {bytes + ValueAt<Offset>(array.buffers[1], place),
          bytes + ValueAt<Offset>(array.buffers[1], place + 1)};
}

// A view is four int32: the size, and then up to 12 bytes, or else a prefix, a
// buffer and an offset.
std::string_view BytesByView(const ArrowArray& array, int64_t place) {
  const char* const view =
      static_cast<const char*>(array.buffers[1]) + 16 * place;
  const size_t size = ValueAt<int32_t>(view, 0);
  if (size <= 12) return {view + 4, size};
  const void* const buffer = array.buffers[2 + ValueAt<int32_t>(view, 2)];
  return {static_cast<const char*>(buffer) + ValueAt<int32_t>(view, 3), size};
}

template <BytesAt kBytesAt>
ArrowType TextType() {
  return {"text", AsText([](const ArrowArray& array, int64_t place) {
            return kBytesAt(array, place);
          })};
}

ArrowType BytesType(BytesAt bytes_at) {
  return {"bytes", AsText([=](const ArrowArray& array, int64_t place) {
            return SpellBytes(bytes_at(array, place));
          })};
}

template <typename T>
ArrowType TimeType(const std::string& unit, int64_t per_second,
                   int64_t seconds_each = 1) {
  return {"datetime64[" + unit + "]",
          AsText([=](const ArrowArray& array, int64_t place) {
            return SpellTime(ValueAt<T>(array.buffers[1], place) * seconds_each,
                             per_second);
          })};
}

template <typename T>
ArrowType DecimalType(int scale) {
  return {scale > 0 ? "decimal" : "number",
          AsText([=](const ArrowArray& array, int64_t place) {
            return SpellDecimal(ValueAt<T>(array.buffers[1], place), scale);
          })};
}

// Metadata is a count of pairs, and then each key and value after its size.
bool IsUuid(const ArrowSchema& field) {
  const char* at = field.metadata;
  if (at == nullptr) return false;
  const auto take_size = [&] {
    return ValueAt<int32_t>(std::exchange(at, at + 4), 0);
  };
  const auto take_text = [&] {
    const size_t size = take_size();
    return std::string_view(std::exchange(at, at + size), size);
  };
  for (int32_t pairs = take_size(); pairs > 0; --pairs) {
    const std::string_view key = take_text();
    if (take_text() == "arrow.uuid" && key == "ARROW:extension:name")
      return true;
  }
  return false;
}

ArrowType FixedBytesType(const ArrowSchema& field, size_t size) {
  const bool is_uuid = size == 16 && IsUuid(field);
  return {is_uuid ? "uuid" : "bytes",
          AsText([=](const ArrowArray& array, int64_t place) {
            const std::string_view bytes(
                static_cast<const char*>(array.buffers[1]) + size * place,
                size);
            return is_uuid ? SpellUuid(bytes) : SpellBytes(bytes);
          })};
}

// The formats that have no parameter, and timestamps without their time zone.
const std::map<std::string_view, ArrowType>& PlainTypes() {
  static const std::map<std::string_view, ArrowType> types = {
      {"c", {"int8", DecodeWholes<int8_t>}},
      {"C", {"uint8", DecodeWholes<uint8_t>}},
      {"s", {"int16", DecodeWholes<int16_t>}},
      {"S", {"uint16", DecodeWholes<uint16_t>}},
      {"i", {"int32", DecodeWholes<int32_t>}},
      {"I", {"uint32", DecodeWholes<uint32_t>}},
      {"l", {"int64", DecodeWholes<int64_t>}},
      {"L", {"uint64", DecodeWholes<uint64_t>}},
      {"e", {"float16", DecodeReals<Half>}},
      {"f", {"float32", DecodeReals<float>}},
      {"g", {"float64", DecodeReals<double>}},
      {"n", {"text", AsText([](const ArrowArray&, int64_t) { return ""; })}},
      {"b", {"bool", AsText([](const ArrowArray& array, int64_t place) {
               return BitAt(array.buffers[1], place) ? "True" : "False";
             })}},
      {"u", TextType<BytesByOffsets<int32_t>>()},
      {"U", TextType<BytesByOffsets<int64_t>>()},
      {"vu", TextType<BytesByView>()},
      {"z", BytesType(BytesByOffsets<int32_t>)},
      {"Z", BytesType(BytesByOffsets<int64_t>)},
      {"vz", BytesType(BytesByView)},
      {"tdD", TimeType<int32_t>("D", 1, 86'400)},
      {"tdm", TimeType<int64_t>("D", 1'000)},
      {"tss", TimeType<int64_t>("s", 1)},
      {"tsm", TimeType<int64_t>("ms", 1'000)},
      {"tsu", TimeType<int64_t>("us", 1'000'000)},
      {"tsn", TimeType<int64_t>("ns", 1'000'000'000)},
      {"+l", {"list"}},
      {"+L", {"list"}},
      {"+w", {"list"}},
      {"+s", {"struct"}},
      {"+m", {"map"}}};
  return types;
}

// For numbers of the type T that have no nulls. Nothing if they are not
// aligned.
template <typename T>
std::optional<TableCells> CopyRun(const ArrowArray& array, Range rows) {
  if (reinterpret_cast<uintptr_t>(array.buffers[1]) % alignof(T) != 0)
    return std::nullopt;
  const T* const values =
      static_cast<const T*>(array.buffers[1]) + array.offset;
  return std::vector<T>(values + rows.begin, values + rows.end);
}

// Of the field itself, and not of its dictionary.
ArrowType TypeOfField(const ArrowSchema& field) {
  const std::string_view format = field.format;
  const auto plain = PlainTypes().find(format.substr(0, format.find(':')));
  if (plain != PlainTypes().end()) return plain->second;
  if (size_t size = 0; std::sscanf(field.format, "w:%zu", &size) == 1)
    return FixedBytesType(field, size);
  int scale = 0;
  if (int bits = 128;
      std::sscanf(field.format, "d:%*d,%d,%d", &scale, &bits) >= 1) {
    if (bits == 32) return DecimalType<int32_t>(scale);
    if (bits == 64) return DecimalType<int64_t>(scale);
    if (bits == 128) return DecimalType<__int128>(scale);
  }
  return {format.starts_with("tD") ? "duration"
          : format.starts_with("tt")
              ? "time of day"
              : absl::StrFormat("\"%s\" of Arrow", field.format)};
}

// Replaces the places of codes by the places of their values in the dictionary.
absl::Status LookUp(const ArrowSchema& field, const ArrowArray& array,
                    Places& places) {
  Places coded = places;
  std::erase(coded, kNull);
  const TableCells cells = TypeOfField(field).decode(array, coded);
  const auto* const codes = std::get_if<std::vector<int64_t>>(&cells);
  const ArrowArray& values = *array.dictionary;
  size_t next = 0;
  for (int64_t& place : places) {
    if (place == kNull) continue;
    const int64_t code = codes == nullptr ? -1 : (*codes)[next++];
    if (code < 0 || code >= values.length)
      return InputError("a code lies outside its column's dictionary");
    place = values.offset + code;
  }
  MarkNulls(values, places);
  return absl::OkStatus();
}

}  // namespace

TableSchema::Column DescribeColumn(const ArrowSchema& field) {
  const ArrowSchema& values =
      field.dictionary != nullptr ? *field.dictionary : field;
  const ArrowType type = TypeOfField(values);
  return {field.name != nullptr ? field.name : "", type.name,
          type.decode && values.dictionary == nullptr};
}

absl::StatusOr<TableCells> ReadColumn(const ArrowSchema& field,
                                      const ArrowArray& batch, size_t column,
                                      Range rows) {
  // A batch's offset and its null rows count for its columns too.
  const ArrowArray& array = *batch.children[column];
  rows = {rows.begin + batch.offset, rows.end + batch.offset};
  if (batch.null_count == 0 && array.null_count == 0 &&
      field.dictionary == nullptr) {
    const std::string_view format = field.format;
    std::optional<TableCells> cells =
        format == "l"   ? CopyRun<int64_t>(array, rows)
        : format == "g" ? CopyRun<double>(array, rows)
                        : std::nullopt;
    if (cells) return *std::move(cells);
  }
  Places places(rows.size());
  std::iota(places.begin(), places.end(), static_cast<int64_t>(rows.begin));
  MarkNulls(batch, places);
  for (int64_t& place : places) place += place == kNull ? 0 : array.offset;
  MarkNulls(array, places);
  if (field.dictionary == nullptr)
    return TypeOfField(field).decode(array, places);
  WEFT_RETURN_IF_ERROR(LookUp(field, array, places));
  return TypeOfField(*field.dictionary).decode(*array.dictionary, places);
}

}  // namespace weft
