// SPDX-License-Identifier: GPL-2.0-only

#include "../input/message-text.h"
#include "../input/table-input.h"

#include "ns3/edge-channel-model.h"
#include "ns3/log.h"
#include "ns3/string.h"

#include <algorithm>
#include <stdexcept>

namespace ns3::edge
{

NS_LOG_COMPONENT_DEFINE("EdgeReplayChannelModel");

namespace
{

/// Each antenna of each link has a list of its own.
constexpr std::size_t MAX_SERIES = 4000000;

/// An amplitude gain above this is no channel's, and would overflow the powers made from it.
constexpr double MAX_GAIN = 1e6;

/// One row: an antenna's gain from a time on.
struct Change
{
    Time time;
    std::complex<double> gain;
    std::size_t line;
};

/// The rows of one antenna of one link.
using Series = std::vector<Change>;

} // namespace

/// Gains from a table. Each holds until its antenna's next row.
class ReplayChannelModel : public ChannelModel
{
  public:
    static TypeId GetTypeId()
    {
        static const TypeId tid = TypeId("ns3::edge::ReplayChannelModel")
                                      .SetParent<ChannelModel>()
                                      .SetGroupName("EdgeInference")
                                      .AddConstructor<ReplayChannelModel>()
                                      .AddAttribute("File",
                                                    "The CSV file of the gains.",
                                                    StringValue(""),
                                                    MakeStringAccessor(&ReplayChannelModel::m_file),
                                                    MakeStringChecker());
        return tid;
    }

    void Prepare(uint32_t stations, uint32_t users) override
    {
        if (m_file.empty())
        {
            throw std::invalid_argument("the channel replay needs a file; give --channelFile or "
                                        "ns3::edge::ReplayChannelModel::File");
        }
        const std::size_t antennas = std::size_t{stations} * users * GetNAntennas();
        if (antennas > MAX_SERIES)
        {
            throw std::runtime_error(
                DescribeBadValue("stations x users x antennas",
                                 std::to_string(antennas),
                                 "at most " + std::to_string(MAX_SERIES) + " to replay " + m_file));
        }
        const TableInput table(ReadText(m_file),
                               {{"format"},
                                {"time_s", {"time", "t"}, "", true},
                                {"station"},
                                {"user"},
                                {"antenna"},
                                {"re", {"real"}},
                                {"im", {"imag", "imaginary"}}});
        table.Require({"time_s", "station", "user", "antenna", "re", "im"});
        m_nUsers = users;
        m_series.assign(antennas, {});
        table.ForEachRow([this, stations](const TableRow& row) { ReadRow(row, stations); });
        for (std::size_t index = 0; index < m_series.size(); ++index)
        {
            SortAndCheck(table.GetInput(), index);
        }
        Note(table.Describe() + "; times are seconds");
        NS_LOG_INFO("read " << m_file << ": " << stations << " stations, " << users << " users, "
                            << GetNAntennas() << " antennas");
    }

    bool GoesByPlace() const override
    {
        return false;
    }

    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override
    {
        for (uint32_t antenna = 0; antenna < GetNAntennas(); ++antenna)
        {
            const Series& series = m_series.at(GetIndex(station, user, antenna));
            NS_ASSERT_MSG(!series.empty(), "Prepare() requires a row at time 0");
            const auto next =
                std::upper_bound(series.begin() + 1,
                                 series.end(),
                                 time,
                                 [](const Time& a, const Change& b) { return a < b.time; });
            gains[antenna] = (next - 1)->gain;
            NS_LOG_DEBUG(Describe(GetIndex(station, user, antenna))
                         << ": line " << (next - 1)->line);
        }
    }

  private:
    std::size_t GetIndex(std::size_t station, std::size_t user, std::size_t antenna) const
    {
        return (station * m_nUsers + user) * GetNAntennas() + antenna;
    }

    /// \return such as "station 0, user 3, antenna 1"
    std::string Describe(std::size_t index) const
    {
        const std::size_t link = index / GetNAntennas();
        return "station " + std::to_string(link / m_nUsers) + ", user " +
               std::to_string(link % m_nUsers) + ", antenna " +
               std::to_string(index % GetNAntennas());
    }

    static uint64_t ReadIndex(const TableRow& row, const std::string& column, uint32_t count)
    {
        const uint64_t index = row.GetCount(column, 0, UINT32_MAX);
        if (index >= count)
        {
            row.RefuseField(column,
                            "below the network's number of " + column + "s, which is " +
                                std::to_string(count));
        }
        return index;
    }

    void ReadRow(const TableRow& row, uint32_t stations)
    {
        row.CheckFormat("edge-inference-channel/1");
        const Time time = Seconds(row.GetNumber("time_s", 0, 1e9));
        const uint64_t station = ReadIndex(row, "station", stations);
        const uint64_t user = ReadIndex(row, "user", m_nUsers);
        const uint64_t antenna = ReadIndex(row, "antenna", GetNAntennas());
        const double re = row.GetNumber("re", -MAX_GAIN, MAX_GAIN);
        const double im = row.GetNumber("im", -MAX_GAIN, MAX_GAIN);
        m_series[GetIndex(station, user, antenna)].push_back({time, {re, im}, row.GetLine()});
    }

    void SortAndCheck(const TextInput& input, std::size_t index)
    {
        Series& series = m_series[index];
        std::stable_sort(series.begin(), series.end(), [](const Change& a, const Change& b) {
            return a.time < b.time;
        });
        if (series.empty() || !series.front().time.IsZero())
        {
            throw std::runtime_error(input.name + " has no row at time 0 for " + Describe(index) +
                                     "; every antenna of every link needs one");
        }
        const auto clash =
            std::adjacent_find(series.begin(), series.end(), [](const Change& a, const Change& b) {
                return a.time == b.time && a.gain != b.gain;
            });
        if (clash != series.end())
        {
            input.Refuse((clash + 1)->line,
                         Describe(index) + " has another gain for this time on line " +
                             std::to_string(clash->line));
        }
    }

    std::string m_file;
    uint32_t m_nUsers{0};
    std::vector<Series> m_series; //!< Stations x users x antennas.
};

NS_OBJECT_ENSURE_REGISTERED(ReplayChannelModel);

} // namespace ns3::edge
