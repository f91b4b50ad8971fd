// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_JSON_FIELDS_H
#define EDGE_JSON_FIELDS_H

#include "json-input.h"

#include <cstdint>

namespace ns3::edge
{

/// The checked values of an object at any depth. Each refusal names file, line and field.
class JsonFields
{
  public:
    /// Hands over the only object of a file, which must be of the format.
    static void ReadOnly(const TextInput& input,
                         const std::string& format,
                         const std::function<void(const JsonFields&)>& use);

    bool Has(const std::string& key) const;
    bool GetBool(const std::string& key) const;
    std::string GetText(const std::string& key) const;

    /// \return one of the choices, which are in lower case, though the file need not be
    std::string GetChoice(const std::string& key, const std::vector<std::string>& choices) const;
    double GetNumber(const std::string& key, double least, double most) const;
    uint64_t GetCount(const std::string& key, uint64_t least, uint64_t most) const;

    /// \return a list of one of the lengths; a lone number counts as a list of one
    std::vector<uint64_t> GetCounts(const std::string& key,
                                    const std::vector<std::size_t>& lengths,
                                    uint64_t least,
                                    uint64_t most) const;

    /// \return the texts of a list, or none if the key is missing
    std::vector<std::string> GetTexts(const std::string& key) const;

    JsonFields GetObject(const std::string& key) const;

    /// \return the objects of a list that has at least one
    std::vector<JsonFields> GetObjects(const std::string& key) const;

    /// Refuses unknown keys: in an inner object all but "note", in the outermost only near misses.
    void CheckKeys(const std::vector<std::string>& known) const;

    /// Refuses with "FIELD is VALUE; it must be VALID".
    [[noreturn]] void RefuseValue(const std::string& key, const std::string& valid) const;

    /// Refuses with the object's line, its name and the message.
    [[noreturn]] void Refuse(const std::string& message) const;

  private:
    JsonFields(const JsonRecord& record, const nlohmann::json& object, std::string path);

    /// \return the key's value, or null
    const nlohmann::json& Find(const std::string& key) const;
    std::string GetPath(const std::string& key) const;
    std::size_t GetLine(const std::string& path) const;

    const JsonRecord& m_record;
    const nlohmann::json& m_object;
    std::string m_path; //!< Such as layers[2]; empty for the outermost object.
};

/// \return whether the text is meant as one of the JSON formats, though it may be broken
bool LooksLikeJson(const TextInput& input);

} // namespace ns3::edge

#endif // EDGE_JSON_FIELDS_H
