#include "io/read/id_list.h"

#include <charconv>

#include "io/file/file.h"
#include "io/store/checksum.h"

namespace weft {

std::string_view IdList::Spell(uint64_t key, char (&room)[16]) {
  if (!IsShort(key))
    return {room, std::to_chars(room, room + sizeof room, Integer(key)).ptr};
  std::memcpy(room, &key, sizeof key);
  return {room, sizeof key - std::countl_zero(key) / 8};
}

std::string_view IdList::Speller::Next() {
  const uint64_t key = *key_++;
  if (!IsHashed(key)) return Spell(key, room_);
  const std::string_view text = TextAt(text_);
  text_ += kLengthBytes + text.size();
  return text.empty() ? last_text_ : last_text_ = text;
}

uint64_t IdList::LongKey(std::string_view id) {
  if (id.size() <= 16 && id.front() != '0') {
    uint64_t value = 0;
    if (std::from_chars(id.begin(), id.end(), value).ptr == id.end())
      return IntegerKey(value);
  }
  const uint64_t key = Checksum(id) << kTagBits | kHashTag;
  if (!keys_.empty() && keys_.back() == key &&
      TextAt(&texts_[last_text_]) == id) {
    id = "";
  } else {
    last_text_ = texts_.size();
  }
  texts_.append(ObjectBytes(static_cast<uint16_t>(id.size()))).append(id);
  return key;
}

}  // namespace weft
