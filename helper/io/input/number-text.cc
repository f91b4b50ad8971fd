// SPDX-License-Identifier: GPL-2.0-only

#include "number-text.h"

#include <cmath>
#include <limits>
#include <sstream>

namespace ns3::edge
{

std::optional<double>
ParseDouble(const std::string& text)
{
    if (text.find_first_not_of("+-.0123456789eE") != std::string::npos)
    {
        return std::nullopt;
    }
    std::istringstream stream(text);
    stream.imbue(std::locale::classic());
    double number = 0;
    if (!(stream >> number) || !stream.eof() || !std::isfinite(number))
    {
        return std::nullopt;
    }
    return number;
}

std::string
FormatDouble(double value)
{
    std::ostringstream text;
    text.imbue(std::locale::classic());
    for (int digits = 6; digits <= std::numeric_limits<double>::max_digits10; ++digits)
    {
        text.str("");
        text.precision(digits);
        text << value;
        if (ParseDouble(text.str()) == value)
        {
            break;
        }
    }
    return text.str();
}

std::string
DescribeEnds(const std::string& low, const std::string& high)
{
    if (low.empty())
    {
        return high.empty() ? "" : " of at most " + high;
    }
    return high.empty() ? " of at least " + low : " from " + low + " to " + high;
}

std::string
DescribeNumbers(double low, double high)
{
    constexpr double UNLIMITED = 1e308;
    return "a number" + DescribeEnds(low <= -UNLIMITED ? "" : FormatDouble(low),
                                     high >= UNLIMITED ? "" : FormatDouble(high));
}

} // namespace ns3::edge
