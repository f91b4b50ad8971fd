// SPDX-License-Identifier: GPL-2.0-only

// Networks and accelerators, as JSON and as tables. Whatever is read must also have a cost.

#include "../../helper/io/formats/accelerator-reader.h"
#include "../../helper/io/formats/dnn-reader.h"
#include "../../model/compute/layer-accelerator-model.h"
#include "fuzz-target.h"

#include <cmath>
#include <sstream>

namespace ns3::edge
{
namespace
{

constexpr const char* NAME = "the-file";

void
CheckCost(const AcceleratorModel& accelerator, const DnnProfile& dnn)
{
    try
    {
        const TaskCost cost = accelerator.GetCost(dnn, 2);
        Require(!cost.duration.IsStrictlyNegative(), "a task takes no negative time");
        Require(std::isfinite(cost.powerW) && cost.powerW >= 0, "a task's power is finite");
    }
    catch (const std::invalid_argument& refusal)
    {
        Require(*refusal.what() != '\0', "a network that cannot run is refused with a cause");
    }
}

void
CheckDnn(const TextInput& input)
{
    static const auto chip = CreateObject<LayerAcceleratorModel>();
    const DnnProfile dnn = ReadDnn(input);
    Require(dnn.macs > 0 && dnn.macs <= MAX_DNN_MACS, "the MACs are in range");
    CheckCost(*chip, dnn);
}

void
CheckAccelerator(const TextInput& input)
{
    static const DnnProfile small =
        ReadDnn({NAME, "Layer,IFMAP Height,b,c,d,e,f,g\nStem,9,9,3,3,3,4,1\nEnd,1,1,1,1,8,4,1\n"});
    CheckCost(*ReadAccelerator(input, NAME), small);
}

} // namespace

void
Fuzz(const std::string& bytes)
{
    AllowRefusal(NAME, [&bytes] {
        std::istringstream stream(bytes);
        const TextInput input = ReadText(stream, NAME);
        AllowRefusal(NAME, [&input] { CheckDnn(input); });
        AllowRefusal(NAME, [&input] { CheckAccelerator(input); });
    });
}

} // namespace ns3::edge
