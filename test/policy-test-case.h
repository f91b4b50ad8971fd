// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POLICY_TEST_CASE_H
#define EDGE_POLICY_TEST_CASE_H

#include "energy-test-case.h"

#include "ns3/edge-queue-policy.h"
#include "ns3/edge-slot-scheduler.h"

namespace ns3::edge
{

/// Places as a test dictates, on every kind of site.
class DictatedPlacement : public PlacementPolicy
{
  public:
    using Rule = std::function<PlacementDecision(const PlacementState&)>;

    explicit DictatedPlacement(Rule rule)
        : m_rule(std::move(rule))
    {
    }

    PlacementDecision Place(const PlacementState& state) override
    {
        return m_rule(state);
    }

    bool Uses(SiteKind /* kind */) const override
    {
        return true;
    }

  private:
    Rule m_rule;
};

/// Networks whose requests a test sends one by one, and which are placed as they arrive.
class PolicyTestCase : public EnergyTestCase
{
  public:
    using EnergyTestCase::EnergyTestCase;

  protected:
    static constexpr double TASK_MS = 1e3 * TASK_S;
    static constexpr double TASK_J = 0.45 * TASK_S;

    /// 10,000 bytes and seven headers of 40 at 10 Mb/s, and the uplink's delay.
    static constexpr double UPLOAD_MS = 9.224;

    /// Those bytes on the ideal backhaul.
    static constexpr double INPUT_MS = 0.008;

    static constexpr Site CLOUD{SiteKind::CLOUD, 0};

    static Site Station(uint32_t n)
    {
        return {SiteKind::STATION, n};
    }

    /// \return the end of some slots that follow a time
    static double AfterSlots(double readyMs, uint32_t slots)
    {
        return 0.5 * (std::ceil(readyMs / 0.5) + slots);
    }

    void Prepare(const SnrPerWatt& snr = [](uint32_t, uint32_t, double) { return 100.0; })
    {
        Reset();
        UseChannel(snr);
        LimitRequests(0);
        m_helper->Use("least-loaded");
        Set("EpochLoop", "Dispatch", "arrival");
    }

    void Set(const std::string& type, const std::string& name, const std::string& value)
    {
        m_helper->Set("ns3::edge::" + type, name, StringValue(value));
    }

    void Dictate(const DictatedPlacement::Rule& rule)
    {
        m_helper->UseObject(CreateObject<DictatedPlacement>(rule));
    }

    /// Places every request alike.
    void PlaceAt(const std::vector<Site>& sites, const std::vector<uint32_t>& senders = {})
    {
        Dictate([sites, senders](const PlacementState& state) {
            PlacementDecision decision;
            for (const Request& request : state.requests)
            {
                decision.placements.push_back({request.id, sites, senders});
            }
            return decision;
        });
    }

    std::optional<uint64_t> Send(uint32_t user, const RequestOptions& options = {})
    {
        return m_network->GetClient(user)->SendRequest(options);
    }

    static RequestOptions Within(double deadlineMs, uint32_t resultBytes = 1000)
    {
        RequestOptions options;
        options.deadline = Seconds(deadlineMs / 1e3);
        options.resultBytes = resultBytes;
        return options;
    }

    /// \return the record of a request that has ended
    const RequestRecord& Ended(uint64_t id) const
    {
        for (const RequestRecord& record : m_ended)
        {
            if (record.id == id)
            {
                return record;
            }
        }
        throw std::out_of_range("request " + std::to_string(id) + " has not ended");
    }
};

} // namespace ns3::edge

#endif // EDGE_POLICY_TEST_CASE_H
