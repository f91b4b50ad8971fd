// SPDX-License-Identifier: GPL-2.0-only

// Written by `python -m edge_inference_study.fit.built_in`. doc/devices.rst credits the sources.

#ifndef EDGE_FITTED_DEVICES_H
#define EDGE_FITTED_DEVICES_H

#include <array>

namespace ns3::edge
{

struct FittedDevice
{
    const char* name;
    const char* profile; //!< As in an accelerator's file.
};

// clang-format off
inline constexpr std::array<FittedDevice, 13> FITTED_DEVICES{{
{"raspberry-pi-4", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {
      "macs": 9.2743e-11, "inferences": 0.0015698, "weights": 4.0008e-10,
      "activations": 5.7609e-09
    },
    "joules": {
      "macs": 5.2528e-10, "inferences": 0.011065, "weights": 4.591e-09,
      "activations": 2.9184e-08
    },
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"odroid-n2-plus", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {"macs": 4.7474e-11, "inferences": 0.0043941, "activations": 3.894e-09},
    "joules": {
      "macs": 4.1046e-10, "inferences": 0.01665, "weights": 2.154e-09, "activations": 2.2553e-08
    },
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"khadas-vim4", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {
      "macs": 2.8295e-11, "inferences": 0.003311, "weights": 1.1104e-10,
      "activations": 3.5024e-09
    },
    "joules": {
      "macs": 3.1933e-10, "inferences": 0.01722, "weights": 3.2922e-09,
      "activations": 2.1438e-08
    },
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"firefly-rk3588s", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {
      "macs": 2.1574e-11, "layers": 2.1955e-05, "inferences": 4.8954e-06,
      "activations": 2.7999e-09
    },
    "joules": {
      "macs": 2.5562e-10, "layers": 0.00022004, "inferences": 0.00072592,
      "activations": 1.6319e-08
    },
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"jetson-agx-xavier-cpu", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {
      "macs": 1.7636e-11, "layers": 5.3375e-06, "inferences": 0.00086381, "weights": 2.859e-11,
      "activations": 1.0328e-09
    },
    "joules": {
      "macs": 3.9272e-10, "inferences": 0.01939, "weights": 3.2097e-09,
      "activations": 2.2536e-08
    },
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"jetson-agx-orin-cpu", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {"macs": 4.1018e-12, "inferences": 0.001291, "activations": 7.8938e-10},
    "joules": {"macs": 1.9201e-10, "inferences": 0.031716, "activations": 2.1814e-08},
    "least": {"macs": 11934128, "weights": 463600, "activations": 412648},
    "most": {"macs": 2553034336, "weights": 12893200, "activations": 28839304}
  }
})"},
{"jetson-orin-nano", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {"macs": 1.322e-12, "layers": 7.2228e-05},
    "joules": {"macs": 1.983e-11, "layers": 0.0010834}, "least": {"macs": 300774272},
    "most": {"macs": 4598882304},
    "clocks": [
      {"hz": 1020000000, "time_factor": 1.0, "power_factor": 1.0},
      {"hz": 918000000, "time_factor": 1.067, "power_factor": 0.8916},
      {"hz": 816000000, "time_factor": 1.1714, "power_factor": 0.8048},
      {"hz": 714000000, "time_factor": 1.3056, "power_factor": 0.7372},
      {"hz": 612000000, "time_factor": 1.4845, "power_factor": 0.6864},
      {"hz": 510000000, "time_factor": 1.735, "power_factor": 0.65},
      {"hz": 408000000, "time_factor": 2.1107, "power_factor": 0.6256},
      {"hz": 306000000, "time_factor": 2.737, "power_factor": 0.6108}
    ],
    "assumed": "only two networks were timed, and no energy was measured; 15 W is assumed; 60% of the power at the fastest clock is taken as static, and the rest as rising with the cube of the clock"
  }
})"},
{"snapdragon-8-elite-gen5", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "networks": {
    "seconds": {"inferences": 0.00023395, "weights": 2.9106e-11, "activations": 1.5513e-11},
    "joules": {"inferences": 0.0011698, "weights": 1.4553e-10, "activations": 7.7565e-11},
    "least": {"macs": 60000000, "weights": 2220000, "activations": 1420000},
    "most": {"macs": 17580000000, "weights": 88790000, "activations": 49000000},
    "assumed": "no energy was measured; 5 W is assumed while it works"
  },
  "language": {
    "step_tokens": 128, "sequences": 1, "weight_bits": 4, "cache_tokens": 4096,
    "memory_bytes": 8589934592,
    "models": [
      {
        "name": "llama-3.2-1b", "parameters": 1235814400, "cache_bytes_per_token": 32768,
        "curve": [
          {"tokens": 1, "seconds": 0.013443}, {"tokens": 2, "seconds": 0.030247},
          {"tokens": 128, "seconds": 0.030247}
        ],
        "base_power_w": 5.0, "load_power_w": 5.0,
        "assumed": "no energy was measured; 5 W is assumed while it works"
      },
      {
        "name": "llama-3.2-3b", "parameters": 3212749824, "cache_bytes_per_token": 114688,
        "curve": [
          {"tokens": 1, "seconds": 0.030628}, {"tokens": 2, "seconds": 0.068954},
          {"tokens": 128, "seconds": 0.068954}
        ],
        "base_power_w": 5.0, "load_power_w": 5.0,
        "assumed": "no energy was measured; 5 W is assumed while it works"
      },
      {
        "name": "llama-3.1-8b", "parameters": 8030261248, "cache_bytes_per_token": 131072,
        "curve": [
          {"tokens": 1, "seconds": 0.061843}, {"tokens": 2, "seconds": 0.11104},
          {"tokens": 128, "seconds": 0.11104}
        ],
        "base_power_w": 5.0, "load_power_w": 5.0,
        "assumed": "no energy was measured; 5 W is assumed while it works"
      }
    ]
  }
})"},
{"jetson-orin-llm", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted", "idle_power_w": 5.517,
  "language": {
    "step_tokens": 2048, "sequences": 1, "weight_bits": 16, "memory_bytes": 58411555226,
    "models": [
      {
        "name": "deepseek-r1-1.5b", "parameters": 1777088000, "cache_bytes_per_token": 28672,
        "curve": [
          {"tokens": 1, "seconds": 0.024763}, {"tokens": 3, "seconds": 0.04853},
          {"tokens": 129, "seconds": 0.04923}, {"tokens": 256, "seconds": 0.05564},
          {"tokens": 513, "seconds": 0.10145}, {"tokens": 1027, "seconds": 0.16842},
          {"tokens": 2049, "seconds": 0.31866}, {"tokens": 4097, "seconds": 0.64016}
        ],
        "base_power_w": 25.222, "load_power_w": 25.222,
        "assumed": "the power of prefill was not measured, and is taken as that of decoding"
      },
      {
        "name": "deepseek-r1-8b", "parameters": 8030261248, "cache_bytes_per_token": 131072,
        "curve": [
          {"tokens": 1, "seconds": 0.10262}, {"tokens": 3, "seconds": 0.10822},
          {"tokens": 129, "seconds": 0.18769}, {"tokens": 256, "seconds": 0.22441},
          {"tokens": 513, "seconds": 0.52705}, {"tokens": 1027, "seconds": 0.91755},
          {"tokens": 2049, "seconds": 1.9349}, {"tokens": 4097, "seconds": 3.9984}
        ],
        "cached_token_s": 4.2299e-07, "base_power_w": 26.639, "load_power_w": 24.244,
        "assumed": "decoding was not measured at 8B, and is interpolated between deepseek-r1-1.5b and deepseek-r1-14b"
      },
      {
        "name": "deepseek-r1-14b", "parameters": 14770033664, "cache_bytes_per_token": 196608,
        "curve": [
          {"tokens": 1, "seconds": 0.18624}, {"tokens": 3, "seconds": 0.19356},
          {"tokens": 129, "seconds": 0.33901}, {"tokens": 256, "seconds": 0.4255},
          {"tokens": 513, "seconds": 1.001}, {"tokens": 1027, "seconds": 1.7646},
          {"tokens": 2049, "seconds": 3.6283}, {"tokens": 4097, "seconds": 7.2025}
        ],
        "cached_token_s": 1.0484e-06, "base_power_w": 28.098, "load_power_w": 28.648
      }
    ]
  }
})"},
{"rtx-4090", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "language": {
    "step_tokens": 2048, "sequences": 256, "weight_bits": 16, "memory_bytes": 21487951872,
    "models": [
      {
        "name": "llama-3.1-8b", "parameters": 8030261248, "cache_bytes_per_token": 131072,
        "curve": [
          {"tokens": 1, "seconds": 0.016647}, {"tokens": 2, "seconds": 0.017089},
          {"tokens": 4, "seconds": 0.017089}, {"tokens": 8, "seconds": 0.017139},
          {"tokens": 16, "seconds": 0.017214}, {"tokens": 17, "seconds": 0.018125},
          {"tokens": 18, "seconds": 0.018135}, {"tokens": 20, "seconds": 0.018468},
          {"tokens": 32, "seconds": 0.018468}, {"tokens": 33, "seconds": 0.018871},
          {"tokens": 64, "seconds": 0.018871}, {"tokens": 65, "seconds": 0.019323},
          {"tokens": 66, "seconds": 0.019323}, {"tokens": 68, "seconds": 0.019328},
          {"tokens": 72, "seconds": 0.019328}, {"tokens": 80, "seconds": 0.020054},
          {"tokens": 96, "seconds": 0.020478}, {"tokens": 128, "seconds": 0.020502},
          {"tokens": 130, "seconds": 0.021475}, {"tokens": 136, "seconds": 0.021475},
          {"tokens": 144, "seconds": 0.022105}, {"tokens": 160, "seconds": 0.022903},
          {"tokens": 192, "seconds": 0.026164}, {"tokens": 256, "seconds": 0.026675},
          {"tokens": 260, "seconds": 0.028161}, {"tokens": 264, "seconds": 0.030956},
          {"tokens": 272, "seconds": 0.036266}, {"tokens": 288, "seconds": 0.036978},
          {"tokens": 320, "seconds": 0.038406}, {"tokens": 384, "seconds": 0.040861},
          {"tokens": 512, "seconds": 0.047806}, {"tokens": 520, "seconds": 0.053209},
          {"tokens": 528, "seconds": 0.058756}, {"tokens": 544, "seconds": 0.059522},
          {"tokens": 576, "seconds": 0.061121}, {"tokens": 640, "seconds": 0.066657},
          {"tokens": 1024, "seconds": 0.092502}, {"tokens": 1040, "seconds": 0.10441},
          {"tokens": 1056, "seconds": 0.10566}, {"tokens": 1088, "seconds": 0.10825},
          {"tokens": 1152, "seconds": 0.11487}, {"tokens": 2048, "seconds": 0.18007}
        ],
        "cached_token_s": 1.4535e-07, "prefill_context_s": 5.3542e-09, "sequence_s": 1.5466e-05,
        "mixed_cached_token_s": 1.5663e-07, "base_power_w": 232.51, "load_power_w": 345.14,
        "assumed": "no energy was measured; 233 to 345 W is assumed while it works, the shares of its rated 450 W that an H100 draws"
      }
    ]
  }
})"},
{"rtx-pro-6000", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "language": {
    "step_tokens": 2048, "sequences": 128, "weight_bits": 16, "memory_bytes": 87617332838,
    "models": [
      {
        "name": "llama-3.1-8b", "parameters": 8030261248, "cache_bytes_per_token": 131072,
        "curve": [
          {"tokens": 1, "seconds": 0.011154}, {"tokens": 8, "seconds": 0.011154},
          {"tokens": 16, "seconds": 0.011184}, {"tokens": 17, "seconds": 0.011751},
          {"tokens": 32, "seconds": 0.011751}, {"tokens": 33, "seconds": 0.012027},
          {"tokens": 36, "seconds": 0.012027}, {"tokens": 37, "seconds": 0.012126},
          {"tokens": 64, "seconds": 0.012126}, {"tokens": 65, "seconds": 0.012304},
          {"tokens": 70, "seconds": 0.012304}, {"tokens": 72, "seconds": 0.012448},
          {"tokens": 80, "seconds": 0.012676}, {"tokens": 81, "seconds": 0.012676},
          {"tokens": 82, "seconds": 0.012719}, {"tokens": 128, "seconds": 0.012719},
          {"tokens": 130, "seconds": 0.013088}, {"tokens": 132, "seconds": 0.013127},
          {"tokens": 136, "seconds": 0.013475}, {"tokens": 138, "seconds": 0.013586},
          {"tokens": 144, "seconds": 0.014577}, {"tokens": 190, "seconds": 0.014577},
          {"tokens": 192, "seconds": 0.015078}, {"tokens": 198, "seconds": 0.015078},
          {"tokens": 209, "seconds": 0.015291}, {"tokens": 246, "seconds": 0.015291},
          {"tokens": 250, "seconds": 0.015723}, {"tokens": 260, "seconds": 0.015723},
          {"tokens": 264, "seconds": 0.016429}, {"tokens": 272, "seconds": 0.017671},
          {"tokens": 275, "seconds": 0.017922}, {"tokens": 305, "seconds": 0.017922},
          {"tokens": 310, "seconds": 0.018748}, {"tokens": 337, "seconds": 0.018748},
          {"tokens": 384, "seconds": 0.020692}, {"tokens": 401, "seconds": 0.023309},
          {"tokens": 442, "seconds": 0.023309}, {"tokens": 474, "seconds": 0.023667},
          {"tokens": 512, "seconds": 0.023667}, {"tokens": 520, "seconds": 0.024674},
          {"tokens": 528, "seconds": 0.025757}, {"tokens": 538, "seconds": 0.026266},
          {"tokens": 544, "seconds": 0.026266}, {"tokens": 576, "seconds": 0.026325},
          {"tokens": 631, "seconds": 0.026325}, {"tokens": 640, "seconds": 0.029108},
          {"tokens": 647, "seconds": 0.029108}, {"tokens": 679, "seconds": 0.033278},
          {"tokens": 743, "seconds": 0.036756}, {"tokens": 923, "seconds": 0.040961},
          {"tokens": 939, "seconds": 0.041045}, {"tokens": 955, "seconds": 0.041218},
          {"tokens": 987, "seconds": 0.041232}, {"tokens": 1024, "seconds": 0.041232},
          {"tokens": 1040, "seconds": 0.046088}, {"tokens": 1051, "seconds": 0.046986},
          {"tokens": 1088, "seconds": 0.048003}, {"tokens": 1152, "seconds": 0.05146},
          {"tokens": 1384, "seconds": 0.054483}, {"tokens": 1400, "seconds": 0.054847},
          {"tokens": 1416, "seconds": 0.058955}, {"tokens": 1448, "seconds": 0.063864},
          {"tokens": 1512, "seconds": 0.068942}, {"tokens": 2048, "seconds": 0.077302}
        ],
        "cached_token_s": 9.0734e-08, "prefill_context_s": 2.4102e-09, "sequence_s": 7.3077e-06,
        "mixed_cached_token_s": 4.6932e-08, "base_power_w": 310.02, "load_power_w": 460.19,
        "assumed": "no energy was measured; 310 to 460 W is assumed while it works, the shares of its rated 600 W that an H100 draws"
      }
    ]
  }
})"},
{"h100", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "language": {
    "step_tokens": 2048, "sequences": 256, "weight_bits": 16, "memory_bytes": 73014444032,
    "models": [
      {
        "name": "llama-3.1-8b", "parameters": 8030261248, "cache_bytes_per_token": 131072,
        "curve": [{"tokens": 1, "seconds": 0.0078085}, {"tokens": 2048, "seconds": 0.080054}],
        "cached_token_s": 5.7795e-08, "base_power_w": 361.69, "load_power_w": 536.89,
        "assumed": "only whole requests were timed, so a prompt's token is taken to add as much as a decoded one"
      }
    ]
  }
})"},
{"dgx-h100", R"({
  "format": "edge-inference-accelerator/1", "model": "fitted",
  "language": {
    "step_tokens": 2048, "sequences": 64, "weight_bits": 16, "memory_bytes": 584115552256,
    "models": [
      {
        "name": "llama-2-70b", "parameters": 68976648192, "cache_bytes_per_token": 327680,
        "curve": [
          {"tokens": 1, "seconds": 0.029417}, {"tokens": 2, "seconds": 0.029948},
          {"tokens": 4, "seconds": 0.031159}, {"tokens": 8, "seconds": 0.031249},
          {"tokens": 16, "seconds": 0.031657}, {"tokens": 32, "seconds": 0.0336},
          {"tokens": 64, "seconds": 0.040122}, {"tokens": 128, "seconds": 0.054057},
          {"tokens": 512, "seconds": 0.054057}, {"tokens": 1024, "seconds": 0.076846},
          {"tokens": 2048, "seconds": 0.13286}, {"tokens": 4096, "seconds": 0.37416},
          {"tokens": 8192, "seconds": 0.80371}, {"tokens": 16384, "seconds": 1.5459},
          {"tokens": 32768, "seconds": 2.9246}
        ],
        "cached_token_s": 2.7233e-07, "prefill_context_s": 1.3977e-09, "base_power_w": 2893.5,
        "load_power_w": 4295.1,
        "assumed": "no energy was measured; 2894 to 4295 W is assumed while it works, the shares of its rated 5600 W that an H100 draws"
      }
    ]
  }
})"},
}};
// clang-format on

} // namespace ns3::edge

#endif // EDGE_FITTED_DEVICES_H
