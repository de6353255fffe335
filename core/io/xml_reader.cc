#include "core/io/xml_reader.h"

#include <expat.h>

#include <exception>
#include <memory>

#include "core/base/error.h"
#include "core/base/text.h"
#include "core/io/limits.h"

namespace kinscope {
namespace {

std::string_view localName(std::string_view name) { return name.substr(name.find(':') + 1); }

struct XmlState {
  XML_Parser parser;
  const XmlHandlers& handlers;
  std::string text;
  std::size_t depth = 0;
  std::exception_ptr failure;

  // No exception may pass through the C library.
  template <typename Work>
  static void guarded(void* context, Work work) {
    auto& state = *static_cast<XmlState*>(context);
    if (state.failure) return;
    try {
      work(state);
    } catch (...) {
      state.failure = std::current_exception();
      XML_StopParser(state.parser, XML_FALSE);
    }
  }

  static void onOpen(void* context, const char* name, const char** attributes) {
    guarded(context, [&](XmlState& state) {
      constexpr std::size_t kDeepest = 100;
      if (++state.depth > kDeepest)
        throw Error("Its XML is nested past the limit of {}.", kDeepest);
      if (state.handlers.open) state.handlers.open({localName(name), attributes, state.text});
      state.text.clear();
    });
  }

  static void onClose(void* context, const char* name) {
    guarded(context, [&](XmlState& state) {
      --state.depth;
      if (state.handlers.close) state.handlers.close(localName(name), state.text);
      state.text.clear();
    });
  }

  static void onText(void* context, const char* text, int length) {
    guarded(context, [&](XmlState& state) {
      if (state.text.append(text, length).size() > kLongestCell) throwLongCell();
    });
  }

  static void onDoctype(void* context, const char*, const char*, const char*, int) {
    guarded(context, [](XmlState&) {
      throw Error("It declares a document type, as no workbook or codebook does. Save it again.");
    });
  }
};

using TakeBlock = std::function<bool(std::string_view)>;

// `what` starts the message on damage.
void parseBlocks(const std::function<void(const TakeBlock&)>& read, const std::string& what,
                 const XmlHandlers& handlers) {
  const std::unique_ptr<XML_ParserStruct, decltype(&XML_ParserFree)> parser(
      XML_ParserCreate(nullptr), XML_ParserFree);
  if (!parser) throw std::bad_alloc();
  XmlState state{parser.get(), handlers};
  XML_SetUserData(parser.get(), &state);
  XML_SetElementHandler(parser.get(), XmlState::onOpen, XmlState::onClose);
  XML_SetCharacterDataHandler(parser.get(), XmlState::onText);
  XML_SetStartDoctypeDeclHandler(parser.get(), XmlState::onDoctype);
  const auto feed = [&](std::string_view block, bool last) {
    const XML_Status status =
        XML_Parse(parser.get(), block.data(), static_cast<int>(block.size()), last);
    if (state.failure) std::rethrow_exception(state.failure);
    if (status == XML_STATUS_OK) return;
    throw Error("{} is damaged ({}). Save or copy the file again.", what,
                XML_ErrorString(XML_GetErrorCode(parser.get())));
  };
  bool going = true;
  read([&](std::string_view block) {
    feed(block, false);
    return going = !handlers.proceed || handlers.proceed(block.size());
  });
  if (going) feed("", true);
}

}  // namespace

std::string_view XmlTag::operator[](std::string_view attribute) const {
  for (const char** pair = attributes_; *pair != nullptr; pair += 2) {
    if (localName(pair[0]) == attribute) return pair[1];
  }
  return {};
}

void readXml(ZipReader& archive, const std::string& name, const XmlHandlers& handlers) {
  parseBlocks([&](const TakeBlock& take) { archive.read(name, take); },
              "Its part " + inQuotes(name), handlers);
}

void readXmlText(std::string_view xml, const XmlHandlers& handlers) {
  constexpr std::size_t kBlock = 1 << 16;
  const auto read = [&](const TakeBlock& take) {
    for (std::size_t at = 0; at < xml.size() && take(xml.substr(at, kBlock));) at += kBlock;
  };
  parseBlocks(read, "The XML", handlers);
}

}  // namespace kinscope
