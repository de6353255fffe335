#pragma once

#include <functional>
#include <string>
#include <string_view>

#include "core/io/zip_reader.h"

namespace kinscope {

// An opening tag. Names are without their namespace prefix.
class XmlTag {
 public:
  XmlTag(std::string_view name, const char** attributes, std::string_view textBefore)
      : name_(name), attributes_(attributes), textBefore_(textBefore) {}

  bool is(std::string_view name) const { return name_ == name; }
  // Empty if the attribute is absent.
  std::string_view operator[](std::string_view attribute) const;
  // The text since the last tag.
  std::string_view textBefore() const { return textBefore_; }

 private:
  std::string_view name_;
  const char** attributes_;
  std::string_view textBefore_;
};

// Each is optional, and may throw.
struct XmlHandlers {
  std::function<void(const XmlTag&)> open;
  // Gets the text since the last tag.
  std::function<void(std::string_view name, const std::string& text)> close;
  // Called after each block with its size. Returns whether to go on.
  std::function<bool(std::size_t)> proceed;
};

// Streams a file of the archive through the handlers. Document type declarations, and with them
// entities, are refused.
void readXml(ZipReader& archive, const std::string& name, const XmlHandlers& handlers);
// The same for a file that is in memory.
void readXmlText(std::string_view xml, const XmlHandlers& handlers);

}  // namespace kinscope
