#include "io/read/matrices/hdf5_file.h"

#include <algorithm>
#include <cstring>

#include "io/memory/byte_size.h"
#include "io/read/matrices/hdf5_library.h"

namespace weft {
namespace {

// Hdf5Node::Open() has loaded it.
const Hdf5Library& H5() { return **Hdf5Library::Get(); }

using Hdf5Id = std::shared_ptr<const hid_t>;

// A failed call's id is negative, and makes any call that takes it fail too.
Hdf5Id Own(hid_t id) {
  return {new hid_t(id), [](const hid_t* owned) {
            if (*owned >= 0) H5().H5Idec_ref(*owned);
            delete owned;
          }};
}

absl::Status DamagedHdf5(const std::string& name) {
  return InputError(
      "%s: the HDF5 data is damaged or truncated, or has a compression other "
      "than gzip",
      name);
}

// Takes one text of `type` from what HDF5 has read.
std::string TakeText(hid_t type, const char* item) {
  if (H5().H5Tis_variable_str(type) <= 0)
    return {item, strnlen(item, H5().H5Tget_size(type))};
  char* text = nullptr;
  std::memcpy(static_cast<void*>(&text), item, sizeof text);
  std::string copy = text != nullptr ? text : "";
  H5().H5free_memory(text);
  return copy;
}

}  // namespace

absl::StatusOr<Hdf5Node> Hdf5Node::Open(const File& file, std::string name) {
  WEFT_RETURN_IF_ERROR(WithContext(name, Hdf5Library::Get().status()));
  // The usual driver resolves the path, which an unlinked file does not allow.
  const Hdf5Id access = Own(H5().H5Pcreate(*H5().H5P_CLS_FILE_ACCESS_ID_g));
  H5().H5Pset_fapl_stdio(*access);
  constexpr unsigned kReadOnly = 0;
  const Hdf5Id opened =
      Own(H5().H5Fopen(file.Path().c_str(), kReadOnly, *access));
  Hdf5Node root;
  root.id_ = Own(H5().H5Oopen(*opened, "/", H5P_DEFAULT));
  if (*root.id_ < 0) return DamagedHdf5(name);
  root.name_ = std::move(name);
  return root;
}

bool Hdf5Node::is_group() const { return H5().H5Iget_type(*id_) == H5I_GROUP; }

absl::StatusOr<Hdf5Node> Hdf5Node::Child(const std::string& path) const {
  Hdf5Node child;
  child.id_ = Own(H5().H5Oopen(*id_, path.c_str(), H5P_DEFAULT));
  child.name_ = name_ + "/" + path;
  if (*child.id_ < 0) return InputError("%s is missing", child.name_);
  return child;
}

std::vector<std::string> Hdf5Node::ChildNames() const {
  constexpr hsize_t kMost = 32;
  H5G_info_t info = {};
  H5().H5Gget_info(*id_, &info);
  std::vector<std::string> names;
  for (hsize_t i = 0; i < std::min(info.nlinks, kMost); ++i) {
    char name[256] = {};
    H5().H5Lget_name_by_idx(*id_, ".", H5_INDEX_NAME, H5_ITER_INC, i, name,
                            sizeof name, H5P_DEFAULT);
    names.emplace_back(name);
  }
  return names;
}

std::string Hdf5Node::TextAttribute(const char* attribute) const {
  const Hdf5Id opened = Own(H5().H5Aopen(*id_, attribute, H5P_DEFAULT));
  const Hdf5Id type = Own(H5().H5Aget_type(*opened));
  char item[kKiB] = {};
  const bool is_read = H5().H5Tget_class(*type) == H5T_STRING &&
                       H5().H5Tget_size(*type) <= sizeof item &&
                       H5().H5Sget_simple_extent_npoints(
                           *Own(H5().H5Aget_space(*opened))) == 1 &&
                       H5().H5Aread(*opened, *type, item) >= 0;
  return is_read ? TakeText(*type, item) : "";
}

std::vector<double> Hdf5Node::NumberAttribute(const char* attribute) const {
  const Hdf5Id opened = Own(H5().H5Aopen(*id_, attribute, H5P_DEFAULT));
  const hssize_t count =
      H5().H5Sget_simple_extent_npoints(*Own(H5().H5Aget_space(*opened)));
  std::vector<double> numbers(count > 0 && count <= 8 ? count : 0);
  if (numbers.empty() ||
      H5().H5Aread(*opened, *H5().H5T_NATIVE_DOUBLE_g, numbers.data()) < 0)
    return {};
  return numbers;
}

absl::StatusOr<Hdf5Array> Hdf5Array::Open(
    MemoryLedger& ledger, const absl::StatusOr<Hdf5Node>& node) {
  Hdf5Array array;
  WEFT_ASSIGN_OR_RETURN(array.node_, node);
  const hid_t id = *array.node_.id_;
  const Hdf5Id space = Own(H5().H5Dget_space(id));
  const int rank = H5().H5Sget_simple_extent_ndims(*space);
  if (rank < 1 || rank > 2)
    return InputError("%s is not an array of one or two dimensions",
                      array.name());
  hsize_t shape[] = {1, 1};
  hsize_t chunk[] = {1, 1};
  H5().H5Sget_simple_extent_dims(*space, shape, nullptr);
  const bool is_chunked = H5().H5Pget_chunk(*Own(H5().H5Dget_create_plist(id)),
                                            rank, chunk) == rank;
  const uint64_t item = H5().H5Tget_size(*Own(H5().H5Dget_type(id)));

  // Deflate packs about a thousand bytes into one at most. Parts that were
  // never written take none.
  const double declared = static_cast<double>(shape[0]) *
                          static_cast<double>(shape[1]) *
                          static_cast<double>(item);
  if (declared >
          4096 * static_cast<double>(H5().H5Dget_storage_size(id)) + 0x1p26 ||
      item > kMiB || chunk[0] == 0 || chunk[1] == 0)
    return InputError(
        "%s declares %d by %d values, and the file holds far fewer",
        array.name(), shape[0], shape[1]);

  constexpr uint64_t kTileBytes = 256 * kKiB;
  const uint64_t each = std::max<uint64_t>(item, sizeof(double));
  const uint64_t columns =
      is_chunked ? chunk[1] : std::clamp<uint64_t>(shape[1], 1, kTileBytes);
  array.shape_ = {shape[0], shape[1]};
  array.tile_ = {
      chunk[0] * std::max<uint64_t>(kTileBytes / each / columns / chunk[0], 1),
      columns};
  // The tile, the chunk before and after it is unpacked, and HDF5's cache.
  WEFT_ASSIGN_OR_RETURN(
      array.memory_,
      ledger.Reserve(array.tile_[0] * columns * (each + 2 * item) + kMiB,
                     "reading " + array.name()));
  return array;
}

Hdf5Array::Pair Hdf5Array::SizeAt(Pair corner) const {
  return {std::min(tile_[0], shape_[0] - corner[0]),
          std::min(tile_[1], shape_[1] - corner[1])};
}

absl::Status Hdf5Array::Read(Pair corner, int64_t type, void* data) const {
  const hsize_t start[] = {corner[0], corner[1]};
  const hsize_t size[] = {SizeAt(corner)[0], SizeAt(corner)[1]};
  const Hdf5Id from = Own(H5().H5Dget_space(*node_.id_));
  const Hdf5Id to = Own(H5().H5Screate_simple(
      H5().H5Sget_simple_extent_ndims(*from), size, nullptr));
  const bool is_read =
      H5().H5Sselect_hyperslab(*from, H5S_SELECT_SET, start, nullptr, size,
                               nullptr) >= 0 &&
      H5().H5Dread(*node_.id_, type, *to, *from, H5P_DEFAULT, data) >= 0;
  return is_read ? absl::OkStatus() : DamagedHdf5(name());
}

absl::Status Hdf5Array::ReadTile(Pair corner,
                                 std::vector<double>& numbers) const {
  numbers.resize(SizeAt(corner)[0] * SizeAt(corner)[1]);
  return Read(corner, *H5().H5T_NATIVE_DOUBLE_g, numbers.data());
}

absl::Status Hdf5Array::ForEachText(
    absl::FunctionRef<absl::Status(std::string_view)> visit) const {
  Hdf5Id text = Own(H5().H5Dget_type(*node_.id_));
  Hdf5Id wanted = text;
  if (H5().H5Tget_class(*text) == H5T_COMPOUND) {
    char* const field = H5().H5Tget_member_name(*text, 0);
    text = Own(H5().H5Tget_member_type(*text, 0));
    wanted = Own(H5().H5Tcreate(H5T_COMPOUND, H5().H5Tget_size(*text)));
    H5().H5Tinsert(*wanted, field, 0, *text);
    H5().H5free_memory(field);
  }
  if (H5().H5Tget_class(*text) != H5T_STRING || shape_[1] != 1)
    return InputError("%s is not a list of names", name());
  const size_t item = H5().H5Tget_size(*text);
  std::vector<char> items(tile_[0] * item);
  absl::Status status;
  for (uint64_t first = 0; first < shape_[0] && status.ok();
       first += tile_[0]) {
    WEFT_RETURN_IF_ERROR(Read({first, 0}, *wanted, items.data()));
    // Every text has to be taken, to be freed.
    for (size_t i = 0; i < SizeAt({first, 0})[0]; ++i) {
      const std::string taken = TakeText(*text, &items[i * item]);
      if (status.ok()) status = visit(taken);
    }
  }
  return status;
}

}  // namespace weft
