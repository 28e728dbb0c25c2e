#include "io/read/containers/decompress.h"

#define ZLIB_CONST
#define ZSTD_STATIC_LINKING_ONLY  // For a frame's window size.
#include <bzlib.h>
#include <lzma.h>
#include <zlib.h>
#include <zstd.h>

#include <span>

#include "io/memory/byte_size.h"

namespace weft {
namespace {

using namespace std::string_view_literals;

// The loop that the four libraries share.
class Decoder : public ByteSource {
 public:
  Decoder(InputStream input, MemoryLedger& ledger, const char* format)
      : input_(std::move(input)), ledger_(ledger), format_(format) {}
  Decoder(const Decoder&) = delete;
  Decoder& operator=(const Decoder&) = delete;

  absl::StatusOr<size_t> ReadSome(char* data, size_t size) final {
    std::span out(data, size);
    while (out.size() == size) {
      WEFT_ASSIGN_OR_RETURN(const std::string_view window,
                            input_.Peek(kWindowBytes));
      if (!in_stream_) {
        if (window.empty()) {
          if (!MayEndHere()) return Truncated();
          break;
        }
        if (window.front() == '\0') {  // Padding, as tar and xz write it.
          input_.Skip(1);
          continue;
        }
        WEFT_RETURN_IF_ERROR(Begin(window));
      }
      std::string_view in = window;
      WEFT_ASSIGN_OR_RETURN(in_stream_, Step(in, out));
      input_.Skip(window.size() - in.size());
      if (in_stream_ && window.empty() && out.size() == size)
        return Truncated();
    }
    return size - out.size();
  }

 protected:
  // Prepares for a stream that starts with `head`.
  virtual absl::Status Begin(std::string_view head) = 0;
  // Moves both forward. False at the end of a stream.
  virtual absl::StatusOr<bool> Step(std::string_view& in,
                                    std::span<char>& out) = 0;

  // Between two streams.
  virtual bool MayEndHere() const { return true; }

  absl::Status Hold(uint64_t bytes) {
    if (bytes <= held_) return absl::OkStatus();
    memory_ = {};
    WEFT_ASSIGN_OR_RETURN(
        memory_,
        ledger_.Reserve(held_ = bytes, "decompressing " + input_.name()));
    return absl::OkStatus();
  }
  absl::Status Truncated() const {
    return InputError("%s: the %s data is truncated", input_.name(), format_);
  }
  absl::Status Damaged() const {
    return InputError("%s: the %s data is damaged", input_.name(), format_);
  }

  // Calls a library whose stream has zlib's four fields, and returns its
  // result.
  template <typename Stream, typename Call>
  static auto Pump(Stream& stream, std::string_view& in, std::span<char>& out,
                   Call call) {
    stream.next_in = reinterpret_cast<decltype(stream.next_in)>(
        const_cast<char*>(in.data()));
    stream.avail_in = in.size();
    stream.next_out = reinterpret_cast<decltype(stream.next_out)>(out.data());
    stream.avail_out = out.size();
    const auto result = call();
    in.remove_prefix(in.size() - stream.avail_in);
    out = out.last(stream.avail_out);
    return result;
  }

 private:
  static constexpr size_t kWindowBytes = 16 * kKiB;

  InputStream input_;
  MemoryLedger& ledger_;
  const char* format_;
  bool in_stream_ = false;
  Reservation memory_;
  uint64_t held_ = 0;
};

class GzipDecoder final : public Decoder {
 public:
  using Decoder::Decoder;
  ~GzipDecoder() override { inflateEnd(&stream_); }

 private:
  // BGZF is many small streams, and ends with an empty one.
  bool MayEndHere() const override {
    return !is_bgzf_ || stream_.total_out == 0;
  }
  absl::Status Begin(std::string_view head) override {
    is_bgzf_ =
        head.size() > 14 && (head[3] & 4) != 0 && head.substr(12, 2) == "BC";
    inflateEnd(&stream_);
    return inflateInit2(&stream_, 16 + MAX_WBITS) == Z_OK ? absl::OkStatus()
                                                          : Damaged();
  }
  absl::StatusOr<bool> Step(std::string_view& in,
                            std::span<char>& out) override {
    const int result =
        Pump(stream_, in, out, [&] { return inflate(&stream_, Z_NO_FLUSH); });
    if (result != Z_OK && result != Z_BUF_ERROR && result != Z_STREAM_END)
      return Damaged();
    return result != Z_STREAM_END;
  }

  z_stream stream_{};
  bool is_bgzf_ = false;
};

class Bzip2Decoder final : public Decoder {
 public:
  using Decoder::Decoder;
  ~Bzip2Decoder() override { BZ2_bzDecompressEnd(&stream_); }

 private:
  absl::Status Begin(std::string_view /*head*/) override {
    BZ2_bzDecompressEnd(&stream_);
    return BZ2_bzDecompressInit(&stream_, 0, 0) == BZ_OK ? Hold(4 * kMiB)
                                                         : Damaged();
  }
  absl::StatusOr<bool> Step(std::string_view& in,
                            std::span<char>& out) override {
    const int result =
        Pump(stream_, in, out, [&] { return BZ2_bzDecompress(&stream_); });
    if (result != BZ_OK && result != BZ_STREAM_END) return Damaged();
    return result != BZ_STREAM_END;
  }

  bz_stream stream_{};
};

class XzDecoder final : public Decoder {
 public:
  using Decoder::Decoder;
  ~XzDecoder() override { lzma_end(&stream_); }

 private:
  // With a limit of one byte, liblzma stops to say how much it needs.
  absl::Status Begin(std::string_view /*head*/) override {
    return lzma_stream_decoder(&stream_, 1, 0) == LZMA_OK ? absl::OkStatus()
                                                          : Damaged();
  }
  absl::StatusOr<bool> Step(std::string_view& in,
                            std::span<char>& out) override {
    lzma_ret result =
        Pump(stream_, in, out, [&] { return lzma_code(&stream_, LZMA_RUN); });
    if (result == LZMA_MEMLIMIT_ERROR) {
      WEFT_RETURN_IF_ERROR(Hold(lzma_memusage(&stream_)));
      result = lzma_memlimit_set(&stream_, lzma_memusage(&stream_));
    }
    if (result != LZMA_OK && result != LZMA_BUF_ERROR &&
        result != LZMA_STREAM_END)
      return Damaged();
    return result != LZMA_STREAM_END;
  }

  lzma_stream stream_{};
};

class ZstdDecoder final : public Decoder {
 public:
  using Decoder::Decoder;
  ~ZstdDecoder() override { ZSTD_freeDCtx(context_); }

 private:
  absl::Status Begin(std::string_view head) override {
    ZSTD_DCtx_setParameter(context_, ZSTD_d_windowLogMax, ZSTD_WINDOWLOG_MAX);
    const size_t bytes =
        ZSTD_estimateDStreamSize_fromFrame(head.data(), head.size());
    return ZSTD_isError(bytes) != 0 ? Damaged() : Hold(bytes);
  }
  absl::StatusOr<bool> Step(std::string_view& in,
                            std::span<char>& out) override {
    ZSTD_inBuffer from = {in.data(), in.size(), 0};
    ZSTD_outBuffer to = {out.data(), out.size(), 0};
    const size_t result = ZSTD_decompressStream(context_, &to, &from);
    if (ZSTD_isError(result) != 0) return Damaged();
    in.remove_prefix(from.pos);
    out = out.subspan(to.pos);
    return result != 0;
  }

  ZSTD_DCtx* context_ = ZSTD_createDCtx();
};

}  // namespace

absl::StatusOr<InputStream> Decompress(InputStream input,
                                       MemoryLedger& ledger) {
  WEFT_ASSIGN_OR_RETURN(const std::string_view head, input.Peek(16));
  std::string name = input.name();
  std::unique_ptr<ByteSource> decoder;
  if (head.starts_with("\x1F\x8B")) {
    decoder = std::make_unique<GzipDecoder>(std::move(input), ledger, "gzip");
  } else if (head.starts_with("\x28\xB5\x2F\xFD") ||
             (head.find("\x2A\x4D\x18") == 1 && head[0] >> 4 == 5)) {
    decoder = std::make_unique<ZstdDecoder>(std::move(input), ledger, "zstd");
  } else if (head.starts_with("BZh") &&
             (head.find("1AY&SY") == 4 ||
              head.find("\x17\x72\x45\x38\x50\x90") == 4)) {
    decoder = std::make_unique<Bzip2Decoder>(std::move(input), ledger, "bzip2");
  } else if (head.starts_with("\xFD\x37zXZ\0"sv)) {
    decoder = std::make_unique<XzDecoder>(std::move(input), ledger, "xz");
  } else {
    return input;
  }
  return InputStream(std::move(name), std::move(decoder));
}

}  // namespace weft
