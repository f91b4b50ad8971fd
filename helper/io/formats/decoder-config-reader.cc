// SPDX-License-Identifier: GPL-2.0-only

#include "decoder-config-reader.h"

#include "../../../model/compute/decoder-geometry.h"
#include "../input/json-input.h"
#include "../input/message-text.h"

#include "ns3/edge-warnings.h"

#include <cmath>
#include <nlohmann/json.hpp>

namespace ns3::edge
{
namespace
{

/// The keys of a config, of which most mean nothing here. A null is as good as a missing key.
class ConfigKeys
{
  public:
    explicit ConfigKeys(const JsonRecord& record)
        : m_record(record)
    {
    }

    bool Has(const std::string& key) const
    {
        return m_record.object.contains(key) && !m_record.object.at(key).is_null();
    }

    uint64_t GetSize(const std::string& key, uint64_t most) const
    {
        const bool isNumber = Has(key) && m_record.object.at(key).is_number();
        const double size = isNumber ? m_record.object.at(key).get<double>() : 0;
        if (size < 1 || size > static_cast<double>(most) || size != std::floor(size))
        {
            Refuse(key, "a whole number from 1 to " + std::to_string(most));
        }
        return static_cast<uint64_t>(size);
    }

    bool GetBool(const std::string& key, bool usual) const
    {
        if (Has(key) && !m_record.object.at(key).is_boolean())
        {
            Refuse(key, "true or false");
        }
        return Has(key) ? m_record.object.at(key).get<bool>() : usual;
    }

    /// \return the model's type, which is one whose blocks are known
    std::string GetType() const
    {
        for (const char* key : {"num_local_experts", "num_experts", "n_routed_experts"})
        {
            if (Has(key))
            {
                Refuse(key, "absent, as the cost of a mixture of experts is not modelled");
            }
        }
        const std::vector<std::string>
            known{"llama", "mistral", "qwen2", "qwen3", "phi3", "gemma", "gemma2"};
        const nlohmann::json& type = m_record.object.at("model_type");
        if (!type.is_string() || !Contains(known, type.get<std::string>()))
        {
            Refuse("model_type", ListChoices(known) + ", whose parameters can be counted");
        }
        return type.get<std::string>();
    }

    [[noreturn]] void Refuse(const std::string& key, const std::string& valid) const
    {
        const bool isThere = m_record.object.contains(key);
        const std::string given = isThere ? DescribeJson(m_record.object.at(key)) : "missing";
        m_record.Refuse(key, DescribeBadValue(key, given, valid));
    }

  private:
    const JsonRecord& m_record;
};

/// The limits keep the count of parameters below 1e18.
DecoderGeometry
ReadSizes(const ConfigKeys& keys, bool needsHeadWidth)
{
    DecoderGeometry shape;
    shape.blocks = keys.GetSize("num_hidden_layers", 10000);
    shape.width = keys.GetSize("hidden_size", 1000000);
    shape.feedForwardWidth = keys.GetSize("intermediate_size", 10000000);
    shape.heads = keys.GetSize("num_attention_heads", 1024);
    shape.keyValueHeads = keys.Has("num_key_value_heads")
                              ? keys.GetSize("num_key_value_heads", shape.heads)
                              : shape.heads;
    const bool givesHeadWidth = needsHeadWidth || keys.Has("head_dim");
    if (!givesHeadWidth && shape.width % shape.heads != 0)
    {
        keys.Refuse("num_attention_heads", "a divisor of hidden_size, unless head_dim is given");
    }
    shape.headWidth = givesHeadWidth ? keys.GetSize("head_dim", 8192) : shape.width / shape.heads;
    shape.vocabulary = keys.GetSize("vocab_size", 100000000);
    shape.contextTokens =
        static_cast<uint32_t>(keys.GetSize("max_position_embeddings", 1000000000));
    return shape;
}

DecoderGeometry
ReadGeometry(const ConfigKeys& keys)
{
    const std::string type = keys.GetType();
    const bool isGemma = type == "gemma" || type == "gemma2";
    DecoderGeometry shape = ReadSizes(keys, isGemma || type == "qwen3");
    const bool hasBiases = keys.GetBool("attention_bias", false);
    shape.tiesEmbeddings = keys.GetBool("tie_word_embeddings", isGemma);
    shape.hasQkvBiases = hasBiases || type == "qwen2";
    shape.extraParameters += hasBiases && type != "qwen2" ? shape.width : 0;
    shape.extraParameters +=
        keys.GetBool("mlp_bias", false) ? 2 * shape.feedForwardWidth + shape.width : 0;
    // These two normalise in more places.
    shape.extraParameters += type == "qwen3" ? 2 * shape.headWidth : 0;
    shape.extraParameters += type == "gemma2" ? 2 * shape.width : 0;
    return shape;
}

DnnProfile
ReadConfig(const JsonRecord& record)
{
    const ConfigKeys keys(record);
    const DecoderGeometry shape = ReadGeometry(keys);
    if (keys.Has("sliding_window") && keys.GetBool("use_sliding_window", true) &&
        keys.GetSize("sliding_window", 1000000000) < shape.contextTokens)
    {
        Warn(record.input.name + ": sliding_window is ignored, so every token stays in the cache");
    }
    if (keys.Has("quantization_config"))
    {
        Warn(record.input.name + ": quantization_config is ignored, as the accelerator's profile "
                                 "sets the weights' bits");
    }
    return MakeLanguageModel("", shape);
}

} // namespace

std::optional<DnnProfile>
ReadDecoderConfig(const TextInput& input)
{
    std::optional<DnnProfile> dnn;
    if (input.text.find("\"model_type\"", input.text.find('{')) == std::string::npos)
    {
        return dnn;
    }
    ForEachJsonRecord(input, [&](const JsonRecord& record) {
        if (dnn)
        {
            input.Refuse(record.line, "a second object begins; the file must hold one");
        }
        if (record.object.contains("model_type") && !record.object.contains("format"))
        {
            dnn = ReadConfig(record);
        }
    });
    return dnn;
}

} // namespace ns3::edge
