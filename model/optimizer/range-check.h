// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_RANGE_CHECK_H
#define EDGE_RANGE_CHECK_H

#include <sstream>
#include <stdexcept>
#include <string>

namespace ns3::edge
{

/// A closed interval of valid values. NaN lies in none.
struct Range
{
    double low;
    double high;

    bool Holds(double value) const
    {
        return value >= low && value <= high;
    }

    [[noreturn]] void Refuse(const std::string& name, double value) const
    {
        std::ostringstream message;
        message.precision(10);
        message << name << " is " << value << "; it must be from " << low << " to " << high;
        throw std::invalid_argument(message.str());
    }

    void Check(const char* name, double value) const
    {
        if (!Holds(value))
        {
            Refuse(name, value);
        }
    }
};

} // namespace ns3::edge

#endif // EDGE_RANGE_CHECK_H
