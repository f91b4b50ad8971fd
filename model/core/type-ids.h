// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_TYPE_IDS_H
#define EDGE_TYPE_IDS_H

#include "ns3/object-factory.h"
#include "ns3/type-id.h"

#include <functional>

namespace ns3::edge
{

/// Unlike TypeId::IsChildOf, this is safe on a type that names no parent.
inline bool
IsA(TypeId type, TypeId base)
{
    while (type != base && type.HasParent() && type.GetParent().GetUid() != 0)
    {
        type = type.GetParent();
    }
    return type == base;
}

/// \param path of an attribute that exists, such as ns3::edge::Downlink::Slot
inline TypeId::AttributeInformation
LookUpAttribute(const std::string& path)
{
    const std::size_t colons = path.rfind("::");
    TypeId::AttributeInformation about;
    TypeId::LookupByName(path.substr(0, colons))
        .LookupAttributeByName(path.substr(colons + 2), &about);
    return about;
}

/// Unlike SerializeToString, this is safe on a value that names no type.
inline std::string
Serialize(const AttributeValue& value, const Ptr<const AttributeChecker>& checker)
{
    const auto* factory = dynamic_cast<const ObjectFactoryValue*>(&value);
    const auto* type = dynamic_cast<const TypeIdValue*>(&value);
    const bool isEmpty = (factory != nullptr && factory->Get().GetTypeId().GetUid() == 0) ||
                         (type != nullptr && type->Get().GetUid() == 0);
    return isEmpty ? "" : value.SerializeToString(checker);
}

/// \return whether an attribute's default has been set, if only to the built-in value
inline bool
IsDefaultSet(const TypeId::AttributeInformation& about)
{
    return about.initialValue != about.originalInitialValue;
}

/// Calls a function with the type and the path of each attribute whose default has been set.
inline void
ForEachSetDefault(const std::function<void(TypeId, const std::string&)>& use)
{
    for (uint16_t t = 0; t < TypeId::GetRegisteredN(); ++t)
    {
        const TypeId type = TypeId::GetRegistered(t);
        for (std::size_t i = 0; i < type.GetAttributeN(); ++i)
        {
            if (IsDefaultSet(type.GetAttribute(i)))
            {
                use(type, type.GetAttributeFullName(i));
            }
        }
    }
}

} // namespace ns3::edge

#endif // EDGE_TYPE_IDS_H
