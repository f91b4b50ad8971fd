// SPDX-License-Identifier: GPL-2.0-only

#include "edge-model-check.h"

#include "../model/core/decibels.h"
#include "../model/radio/nr/mcs.h"
#include "../model/radio/nr/sounding-estimator.h"
#include "../model/radio/phy/beam-powers.h"
#include "io/input/json-fields.h"

#include "ns3/edge-flags.h"
#include "ns3/simulator.h"
#include "ns3/uinteger.h"

#include <iostream>
#include <nlohmann/json.hpp>

namespace ns3::edge
{

namespace
{

std::pair<uint32_t, uint32_t>
ReadMcs(const JsonFields& question)
{
    const auto table = static_cast<uint32_t>(question.GetCount("mcs_table", 1, 2));
    return {table, question.GetCount("mcs", 0, CountMcs(table) - 1)};
}

nlohmann::json
CheckBlockSize(const JsonFields& question)
{
    const auto [table, mcs] = ReadMcs(question);
    const uint64_t symbols = question.GetCount("symbols", 1, SYMBOLS_IN_SLOT);
    const double elements =
        CountResourceElements(symbols,
                              question.GetCount("overhead_re_per_prb", 0, 12 * symbols - 1)) *
        static_cast<double>(question.GetCount("prbs", 1, 275) * question.GetCount("layers", 1, 4));
    const double bits = GetTransportBlockBits(GetMcs(table, mcs), elements);
    const CodeBlocks blocks = SplitBlock(GetMcs(table, mcs), bits);
    return {{"tbs", bits}, {"code_blocks", blocks.count}, {"cb_bits", blocks.bits}};
}

nlohmann::json
CheckErrorCurve(const JsonFields& question)
{
    const auto [table, mcs] = ReadMcs(question);
    const CodeBlocks block{1, question.GetNumber("cb_bits", 1, 8448)};
    return {
        {"sinr_db", GetRequiredSinrDb(table, mcs, block, question.GetNumber("bler", 1e-9, 0.999))}};
}

/// Independent Rayleigh fading about given mean gains, drawn afresh for each fade.
class GivenChannel : public ChannelModel
{
  public:
    void GetGains(uint32_t station,
                  uint32_t user,
                  const Time& time,
                  std::complex<double>* gains) override
    {
        for (uint32_t l = 0; l < GetNAntennas(); ++l)
        {
            gains[l] = std::sqrt(GetMeanGain(station, user, time)) *
                       m_random.GetComplexNormal({station, user, l, fade});
        }
    }

    double GetMeanGain(uint32_t station, uint32_t user, const Time& /* time */) override
    {
        return meanGains.at({station, user});
    }

    std::optional<double> GetDrift(uint32_t /* station */,
                                   uint32_t /* user */,
                                   const Time& /* since */) override
    {
        return 0;
    }

    std::map<std::pair<uint32_t, uint32_t>, double> meanGains;
    uint64_t fade{0};

  private:
    KeyedRandom m_random{0};
};

/// Maximum ratio on sounded estimates, with given pilots and powers. The noise is one.
class CellFreeDrop
{
  public:
    explicit CellFreeDrop(const JsonFields& question)
    {
        m_problem.stations = question.GetCount("stations", 1, 256);
        m_problem.users = question.GetCount("users", 1, 48);
        m_problem.antennas = question.GetCount("antennas", 1, 16);
        const std::size_t links = std::size_t{m_problem.stations} * m_problem.users;
        m_problem.channel.resize(links * m_problem.antennas);
        m_problem.allowed.assign(links, 0);
        m_powers.assign(links, 0);
        m_channel->SetAttribute("Antennas", UintegerValue(m_problem.antennas));
        for (const JsonFields& link : question.GetObjects("links"))
        {
            const uint32_t n = link.GetCount("station", 0, m_problem.stations - 1);
            const uint32_t k = link.GetCount("user", 0, m_problem.users - 1);
            m_channel->meanGains[{n, k}] = FromDb(link.GetNumber("gain_db", -300, 300));
            m_powers[m_problem.Link(n, k)] = link.GetNumber("power", 0, 1e9);
            m_problem.allowed[m_problem.Link(n, k)] = m_powers[m_problem.Link(n, k)] > 0 ? 1 : 0;
        }
        if (m_channel->meanGains.size() != links)
        {
            question.RefuseValue("links", "a list with each station and user");
        }
        const auto air = CreateObject<NrAirInterface>();
        air->Configure(20e6, false);
        m_period = air->GetMaxSoundingAge();
        const double pilotPower =
            question.GetNumber("pilot_energy", 1e-9, 1e12) / air->CountGroupSubcarriers();
        const auto one = [](uint32_t) { return 1.0; };
        m_estimator->Attach(air, {[pilotPower](uint32_t) { return pilotPower; }, one, one, one});
        m_estimator->AssignStreams(1);
        const std::vector<uint64_t> pilots = question.GetCounts("pilots", {m_problem.users}, 0, 15);
        m_estimator->SetPilots({pilots.begin(), pilots.end()});
    }

    /// \return each user's SINR if it knows only the mean of its own beam's gain
    std::vector<double> GetHardenedSinr(uint64_t fades)
    {
        m_signals.assign(m_problem.users, 0.0);
        m_heard.assign(m_problem.users, 0);
        for (uint64_t fade = 0; fade < fades; ++fade)
        {
            Simulator::Stop(m_period);
            Simulator::Run();
            m_channel->fade = fade;
            Send(1 / static_cast<double>(fades));
        }
        std::vector<double> sinr(m_problem.users);
        for (std::size_t k = 0; k < sinr.size(); ++k)
        {
            sinr[k] = std::norm(m_signals[k]) / (m_heard[k] - std::norm(m_signals[k]) + 1);
        }
        return sinr;
    }

  private:
    void Send(double weight)
    {
        const uint32_t users = m_problem.users;
        const uint32_t antennas = m_problem.antennas;
        std::vector<std::complex<double>> truth(m_problem.channel.size());
        std::vector<double> amplitudes(m_powers.size(), 0);
        for (uint32_t link = 0; link < m_powers.size(); ++link)
        {
            const uint32_t n = link / users;
            const uint32_t k = link % users;
            m_channel->GetGains(n, k, {}, &truth[m_problem.Antenna(n, k, 0)]);
            if (m_powers[link] > 0)
            {
                m_estimator->Estimate(*m_channel,
                                      n,
                                      k,
                                      &m_problem.channel[m_problem.Antenna(n, k, 0)]);
                const double known = m_channel->GetMeanGain(n, k, {}) -
                                     m_estimator->GetErrorVariance(*m_channel, n, k);
                amplitudes[link] = std::sqrt(m_powers[link] / (antennas * known));
            }
        }
        const Beams beams = PointByMaximumRatio(m_problem);
        for (uint32_t pair = 0; pair < users * users; ++pair)
        {
            const uint32_t k = pair / users;
            const uint32_t j = pair % users;
            std::complex<double> sum;
            for (uint32_t i = 0; i < m_problem.stations * antennas; ++i)
            {
                const uint32_t n = i / antennas;
                sum += std::conj(truth[m_problem.Antenna(n, k, i % antennas)]) *
                       beams[m_problem.Antenna(n, j, i % antennas)] *
                       amplitudes[m_problem.Link(n, j)];
            }
            m_signals[k] += k == j ? weight * sum : 0;
            m_heard[k] += weight * std::norm(sum);
        }
    }

    Problem m_problem;
    std::vector<double> m_powers; //!< By link.
    Ptr<GivenChannel> m_channel{CreateObject<GivenChannel>()};
    Ptr<SoundingEstimator> m_estimator{CreateObject<SoundingEstimator>()};
    Time m_period;                               //!< In which there is sure to be a new sounding.
    std::vector<std::complex<double>> m_signals; //!< Means, by user.
    std::vector<double> m_heard;                 //!< Likewise.
};

nlohmann::json
AnswerQuestion(const JsonFields& question)
{
    const std::string check = question.GetChoice("check", {"tbs", "bler", "cell-free"});
    if (check == "cell-free")
    {
        return {{"sinr",
                 CellFreeDrop(question).GetHardenedSinr(question.GetCount("fades", 2, 1000000))}};
    }
    return check == "tbs" ? CheckBlockSize(question) : CheckErrorCurve(question);
}

} // namespace

int
RunModelCheck(const std::string& file, int argc, char** argv)
{
    const int status = RunProgram(argc, argv, [&file](int count, char** arguments) {
        std::string input;
        Flags flags(
            file,
            "Answers the questions of edge-inference-study validate, which is the command to use.");
        flags.Add("input", "JSON file with a list of questions", input);
        flags.Parse(count, arguments);
        if (input.empty())
        {
            throw std::invalid_argument(
                "--input is missing; edge-inference-study validate gives it");
        }
        nlohmann::json answers;
        JsonFields::ReadOnly(ReadText(input),
                             "edge-inference-check/1",
                             [&answers](const JsonFields& all) {
                                 for (const JsonFields& question : all.GetObjects("questions"))
                                 {
                                     answers.push_back(AnswerQuestion(question));
                                 }
                             });
        std::cout << answers << '\n';
    });
    Simulator::Destroy();
    return status;
}

} // namespace ns3::edge
