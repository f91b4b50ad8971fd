// SPDX-License-Identifier: GPL-2.0-only

#ifndef EDGE_POWER_CLASSES_H
#define EDGE_POWER_CLASSES_H

// Published power models of stations and modems.

#include <array>
#include <string>
#include <vector>

namespace ns3::edge
{

/// A kind of station in the EARTH model, by the figures of one radio chain.
struct EarthClass
{
    const char* name;
    double maxPowerW;
    double staticPowerW;
    double slope; //!< Watts drawn for each radiated watt.
    double sleepPowerW;
};

// Auer et al., "How much energy is needed to run a wireless network?", 2011; second-hand.
inline constexpr std::array EARTH_CLASSES{EarthClass{"macro", 20, 130, 4.7, 75},
                                          EarthClass{"rrh", 20, 84, 2.8, 56},
                                          EarthClass{"micro", 6.3, 56, 2.6, 39},
                                          EarthClass{"pico", 0.13, 6.8, 4.0, 4.3},
                                          EarthClass{"femto", 0.05, 4.8, 8.0, 2.9}};

/// A category of station in TR 38.864, in the report's relative units.
struct Tr38864Class
{
    struct Sleep
    {
        double power;
        double transitionMs;
        double transitionEnergy; //!< Power times milliseconds.
    };

    struct Awake
    {
        double microSleep;
        double sending; //!< At full power.
        double receiving;
    };

    /// The share of what sending adds that does not depend on the radiated power.
    static constexpr double FIXED_SHARE = 0.4;

    const char* name;
    Sleep deep;
    Sleep light;
    Awake tdd; //!< The report's set 1.
    Awake fdd; //!< Its set 2.
};

// TR 38.864 V18.1.0, tables 5.1-3 to 5.1-5; second-hand.
inline constexpr std::array TR38864_CLASSES{
    Tr38864Class{"tr38864", {1, 50, 1000}, {25, 6, 90}, {55, 280, 110}, {50, 200, 90}},
    Tr38864Class{"tr38864-2", {1, 10000, 17000}, {2.1, 640, 1088}, {5.5, 32, 6.5}, {5, 26, 5.8}}};

/// A modem below 7 GHz, in relative units: TR 38.840 V16.0.0, tables 18 to 20; second-hand.
namespace tr38840
{
constexpr double MICRO_SLEEP = 45;
constexpr double CONTROL_ONLY = 100; //!< At 100 MHz and with four antennas, as is the next.
constexpr double CONTROL_AND_DATA = 300;
constexpr double LEAST_RECEIVING = 50;
constexpr double FEWEST_ANTENNAS_FACTOR = 0.7;
constexpr double SENDING_1_MW = 250;
constexpr double SENDING_200_MW = 700;
} // namespace tr38840

inline std::vector<std::string>
ListPowerClasses()
{
    std::vector<std::string> names{"paper"};
    for (const EarthClass& each : EARTH_CLASSES)
    {
        names.emplace_back(each.name);
    }
    for (const Tr38864Class& each : TR38864_CLASSES)
    {
        names.emplace_back(each.name);
    }
    return names;
}

} // namespace ns3::edge

#endif // EDGE_POWER_CLASSES_H
