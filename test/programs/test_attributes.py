# SPDX-License-Identifier: GPL-2.0-only
"""Every attribute changes the results, and every numeric one refuses nonsense by name."""

import functools
import re

import pytest
from listings import PREFIX, to_number
from test_sim import read_results

SIM = "edge-inference-sim"
TINY = "stations=3 users=4 side=600 duration=0.36s pcap=true"

# Scenarios, as flags on top of TINY. A name with :: is an attribute.
AGED = "channel=doppler speed=10 csiDelay=2ms"
ADAPTIVE = "csiError=0.01 marginErrorRate=0.1 InferenceClient::ResultBytes=5000"
CLUSTERS = "stations=6 users=8 clusterSize=2"
DENSE = "stations=8 users=15"
FAR = "side=20000"
SLOTTED = "uplink=slotted"
THREE_GPP = "channel=3gpp-umi stations=2 users=2"
MEASURED = "accelerator=jetson-orin-nx"
FITTED = "accelerator=jetson-agx-orin-cpu dnn=mobilenet"
TOKENS = "accelerator=h100 dnn=llama-3.1-8b outputTokens=9"
SPLIT = "scheduler=split SplitPolicy::Layers=3"
ON_DEVICE = "scheduler=min-energy MinEnergyPolicy::UseDevice=true"
LOADED = "ConstantAcceleratorModel::Lanes=1 scheduler=least-loaded"
CROWDED = "scheduler=nearest side=200 stations=1 antennas=1 InferenceClient::ResultBytes=40000"
LONG = "InferenceClient::ResultBytes=100000"
SLOW_SLOTS = "slotScheduler=ns3::edge::MinEnergySlotScheduler"
MIXED = "arrivalFile={mixed} stations=1 ConstantAcceleratorModel::Lanes=1"
NR = "radio=nr stations=2 users=2 side=200"
ASLEEP = "sleep=true StationState::DeepIdleTime=1ms StationEnergyModel::StaticPowerW=2"
REPLAY = "stations=1 users=1 antennas=1 channel=replay ReplayChannelModel::File={strong}"

# For each attribute, a value other than its default, and a scenario in which that matters.
EFFECTS = {
    "AcceleratorQueue::BatchWindow": ("5ms", MEASURED),
    "AirInterface::FrequencyHz": ("6e9", NR),
    "AirInterface::PhaseErrorDeg": ("10", DENSE),
    "AntennaNetDevice::ActivePowerW": ("1", ""),
    "AntennaNetDevice::ReceivePowerW": ("1", ""),
    "ChannelModel::Antennas": ("3", ""),
    "ChannelModel::Period": ("10ms", ""),
    "ClosedLoopArrivals::ThinkTime": ("80ms", "arrivals=closed-loop"),
    "ClosedLoopArrivals::Window": ("2", "arrivals=closed-loop"),
    "CloudLink::Delay": ("5ms", "scheduler=cloud"),
    "CloudLink::RateBps": ("1e7", "scheduler=cloud"),
    "Clusters::MarginDb": ("6", CLUSTERS),
    "Clusters::MarginErrorRate": ("0", CLUSTERS),
    "Clusters::Neighbours": ("0", CLUSTERS),
    "Clusters::Size": ("2", ""),
    "ConstantAcceleratorModel::IdlePowerW": ("1", ""),
    "ConstantAcceleratorModel::Lanes": ("1", ""),
    "ConstantAcceleratorModel::MacsPerSecond": ("1e11", ""),
    "ConstantAcceleratorModel::MaxBatch": ("4", "ConstantAcceleratorModel::Lanes=1"),
    "ConstantAcceleratorModel::TaskPowerW": ("1", ""),
    "DelayedEstimator::Delay": ("60ms", ""),
    "DelayedEstimator::ErrorVariance": ("0.1", ""),
    "DelayedEstimator::Interval": ("10ms", AGED),
    "DopplerChannelModel::FrequencyHz": ("1e9", AGED),
    "DopplerChannelModel::RicianK": ("3", AGED),
    "DopplerChannelModel::Waves": ("8", AGED),
    "Downlink::MaxRetries": ("0", AGED),
    "Downlink::QueueBytes": ("1", "PeriodicArrivals::Period=30ms"),
    "Downlink::ReachTimeout": ("1ms", "ChannelModel::Period=30ms side=2000"),
    "Downlink::Slot": ("1ms", ""),
    "EpochLoop::DecisionTime": ("5ms", ""),
    "EpochLoop::Dispatch": ("arrival", ""),
    "EpochLoop::Epoch": ("50ms", ""),
    "EpochLoop::Forward": ("true", DENSE),
    "EpochLoop::Gains": ("average", DENSE),
    "EpochLoop::MaxRetries": ("1", "stations=1 failures=0@0.12s-0.13s"),
    "EpochLoop::MaxWaiting": ("1", "PeriodicArrivals::Period=30ms"),
    "EpochLoop::Objective": ("energy", f"{DENSE} scheduler=local-search"),
    "ExactScheduler::NodeLimit": ("1", "scheduler=exact stations=4 users=6 dumpProblems=true"),
    "FiniteBlocklengthLinkModel::BlockErrorRate": ("0.5", "link=finite-blocklength"),
    "FiniteBlocklengthLinkModel::Combining": ("false", f"{AGED} link=finite-blocklength"),
    "FittedAcceleratorModel::CacheTokens": ("600", f"{TOKENS} stations=1"),
    "FittedAcceleratorModel::Sequences": ("1", f"{TOKENS} stations=1"),
    "FittedAcceleratorModel::StepTokens": ("100", TOKENS),
    "FittedAcceleratorModel::IdlePowerW": ("1", FITTED),
    "FittedAcceleratorModel::Lanes": ("2", FITTED),
    "FittedAcceleratorModel::MaxBatch": ("4", FITTED),
    "FlatPropagationLossModel::LossAt1KmDb": ("120", ""),
    "FlatPropagationLossModel::MinDistanceM": ("300", ""),
    "FlatPropagationLossModel::SlopeDb": ("30", ""),
    "InferenceClient::BytesPerElement": ("0.01", SPLIT),
    "InferenceClient::BytesPerToken": ("40", TOKENS),
    "InferenceClient::FirstTokenDeadline": ("50ms", TOKENS),
    "InferenceClient::MinAccuracy": ("75", "dnn=resnet"),
    "InferenceClient::OutputTokens": ("3", TOKENS),
    "InferenceClient::OutputVariable": ("ns3::UniformRandomVariable[Min=1|Max=5]", TOKENS),
    "InferenceClient::PromptTokens": ("30", TOKENS),
    "InferenceClient::PromptVariable": ("ns3::UniformRandomVariable[Min=1|Max=5]", TOKENS),
    "InferenceClient::TokenDeadline": ("1ms", TOKENS),
    "InferenceClient::Deadline": ("120ms", ""),
    "InferenceClient::Dnn": ("alexnet", ""),
    "InferenceClient::Priority": ("2", ""),
    "InferenceClient::RequestBytes": ("100", ""),
    "InferenceClient::ResultBytes": ("5000", ""),
    "InferenceClient::Timeout": ("120ms", ""),
    "InferenceHelper::Accelerator": ("eyeriss", ""),
    "InferenceHelper::Arrivals": ("poisson", ""),
    "InferenceHelper::Backhaul": ("point-to-point", ""),
    "InferenceHelper::Channel": ("doppler", ""),
    "InferenceHelper::Estimator": ("ns3::edge::ChannelEstimator", AGED),
    "InferenceHelper::Link": ("finite-blocklength", "csiError=0.01"),
    "InferenceHelper::Precoder": ("mr", DENSE),
    "InferenceHelper::PropagationLoss": ("ns3::FriisPropagationLossModel", ""),
    "InferenceHelper::Queue": ("earliest-deadline", MIXED),
    "InferenceHelper::Radio": ("nr", ""),
    "InferenceHelper::Scheduler": ("coordinated", ""),
    "InferenceHelper::SlotScheduler": ("round-robin", ""),
    "InferenceHelper::Uplink": ("slotted", ""),
    "InferenceServer::Port": ("9", ""),
    "LayerAcceleratorModel::AssumedZeros": ("0.5", "accelerator=eyeriss dnn=mobilenet"),
    "LayerAcceleratorModel::IdlePowerW": ("1", "accelerator=eyeriss dnn=alexnet"),
    "LayerAcceleratorModel::Lanes": ("1", "accelerator=eyeriss dnn=alexnet"),
    "LayerAcceleratorModel::MaxBatch": ("4", "accelerator=eyeriss LayerAcceleratorModel::Lanes=1"),
    "LeastLoadedPolicy::Tolerance": ("1s", LOADED),
    "LeastLoadedPolicy::UseCloud": ("true", f"{LOADED} stations=1"),
    "LeastLoadedPolicy::UseDevice": ("true", LOADED),
    "LogSumScheduler::MaxReweightings": ("1", DENSE),
    "LogSumScheduler::ProximalWeight": ("1e4", DENSE),
    "LogSumScheduler::Sharpness": ("0.01", DENSE),
    "LogSumScheduler::WeightTolerance": ("1e6", DENSE),
    "McsLinkModel::BlockErrorRate": ("0.01", NR),
    "McsLinkModel::Harq": ("incremental", f"{NR} sinrDb=15 csiError=0.3 beams=min-power"),
    "McsLinkModel::OuterLoop": ("false", NR),
    "McsLinkModel::Table": ("2", f"{NR} sinrDb=25"),
    "MeasuredAcceleratorModel::IdlePowerW": ("1", MEASURED),
    "MeasuredAcceleratorModel::Lanes": ("2", f"{MEASURED} MeasuredAcceleratorModel::MaxBatch=1"),
    "MeasuredAcceleratorModel::MaxBatch": ("1", MEASURED),
    "MeasuredAcceleratorModel::WholeSystem": (
        "false",
        f"{MEASURED} MeasuredAcceleratorModel::IdlePowerW=1",
    ),
    "NrAirInterface::ControlSymbols": ("2", NR),
    "NrAirInterface::DmrsSymbols": ("2", NR),
    "NrAirInterface::DuplexSpacingHz": ("1e8", f"{NR} tdd=fdd"),
    "NrAirInterface::Grant": ("configured", NR),
    "NrAirInterface::HarqProcesses": ("1", NR),
    "NrAirInterface::HeaderBytes": ("0", NR),
    "NrAirInterface::K1": ("8", f"{NR} NrAirInterface::HarqProcesses=1"),
    "NrAirInterface::K2": ("4", NR),
    "NrAirInterface::Numerology": ("0", NR),
    "NrAirInterface::RequestPeriod": ("20ms", f"{NR} phases=random"),
    "NrAirInterface::SoundingPeriod": ("20ms", NR),
    "NrAirInterface::SpecialSlot": ("6:4:4", f"{NR} {LONG}"),
    "NrAirInterface::Subbands": ("2", NR),
    "NrAirInterface::Tdd": ("fdd", NR),
    "OptimizerScheduler::IterationLimit": ("1", DENSE),
    "MinEnergyPolicy::UseDevice": ("true", "scheduler=min-energy"),
    "MinEnergyPolicy::UserWeight": ("100", ON_DEVICE),
    "SplitPolicy::Layers": ("3", "scheduler=split"),
    "MinEnergyPolicy::LatencyBudget": ("170ms", f"scheduler=min-energy {LONG}"),
    "MinEnergySlotScheduler::Window": ("50ms", f"{SLOW_SLOTS} {LONG}"),
    "PeriodicArrivals::MaxRequests": ("1", ""),
    "PeriodicArrivals::Phases": ("random", ""),
    "PeriodicArrivals::Period": ("30ms", ""),
    "PointToPointBackhaul::Delay": ("5ms", "backhaul=point-to-point"),
    "PointToPointBackhaul::EnergyPerBitJ": ("0", "backhaul=point-to-point"),
    "PointToPointBackhaul::RateBps": ("1e7", "backhaul=point-to-point"),
    "PoissonArrivals::Period": ("30ms", "arrivals=poisson"),
    "ProportionalFairSlotScheduler::Window": ("1us", f"{CROWDED} slotScheduler=proportional-fair"),
    "RadioChannel::BandwidthHz": ("5e6", ""),
    "RandomArrivals::Gap": ("ns3::ConstantRandomVariable[Constant=0.05]", "arrivals=random"),
    "RateBackhaul::Delay": ("5ms", ""),
    "RateBackhaul::RateBps": ("1e7", ""),
    "RateUplink::Delay": ("5ms", ""),
    "RateUplink::QueueBytes": ("1", "PeriodicArrivals::Period=5ms"),
    "RateUplink::RateBps": ("5e6", ""),
    "ReplayChannelModel::File": ("{weak}", REPLAY),
    "RobustPrecoder::OutageRate": ("0.01", NR),
    "SearchScheduler::Effort": ("0", f"{DENSE} scheduler=local-search"),
    "SearchScheduler::WarmStart": (
        "false",
        f"{DENSE} scheduler=local-search SearchScheduler::Effort=0",
    ),
    "SlottedUplink::MaxRetries": ("0", f"{SLOTTED} link=finite-blocklength"),
    "SlottedUplink::MinSinrDb": ("4", f"{SLOTTED} side=2000"),
    "SlottedUplink::QueueBytes": ("1", f"{SLOTTED} PeriodicArrivals::Period=3ms"),
    "SlottedUplink::ReachTimeout": ("1ms", f"{SLOTTED} {FAR}"),
    "SlottedUplink::SinrTargetDb": ("0", SLOTTED),
    "SlottedUplink::Slot": ("1ms", SLOTTED),
    "SoundingEstimator::Pilots": ("1", NR),
    "SoundingEstimator::ReportError": ("0.2", f"{NR} tdd=fdd"),
    "StationEnergyModel::BatteryJ": ("0.01", ""),
    "StationEnergyModel::DeepSleepPowerW": ("1", ASLEEP),
    "StationEnergyModel::DeepWakeEnergyJ": ("1", ASLEEP),
    "StationEnergyModel::PowerClass": ("micro", ""),
    "StationEnergyModel::SleepPowerW": ("1", "sleep=true StationEnergyModel::StaticPowerW=2"),
    "StationEnergyModel::StaticPowerW": ("1", ""),
    "StationEnergyModel::WakeEnergyJ": ("0.1", "sleep=true"),
    "StationNetDevice::MaxPowerW": ("0.001", ""),
    "StationNetDevice::NoiseFigureDb": ("3", SLOTTED),
    "StationNetDevice::PaEfficiency": ("0.5", ""),
    "StationState::DeepIdleTime": ("1ms", "sleep=true"),
    "StationState::DeepWakeDelay": ("20ms", ASLEEP),
    "StationState::IdleTime": ("80ms", "sleep=true"),
    "StationState::Sleep": ("true", ""),
    "StationState::WakeDelay": ("1ms", "sleep=true"),
    "TaskDispatcher::MaxBacklog": ("1", "ConstantAcceleratorModel::Lanes=1 dnn=resnet50"),
    "TdmaSlotScheduler::MinSinrDb": ("10", "slotScheduler=round-robin"),
    "ThreeStageScheduler::Prefix": ("cheapest", DENSE),
    "ThresholdLinkModel::Combining": ("true", AGED),
    "Tr38901ChannelModel::Elements": ("4", THREE_GPP),
    "Tr38901ChannelModel::FrequencyHz": ("3.5e9", THREE_GPP),
    "Tr38901ChannelModel::IndoorShare": ("1", THREE_GPP),
    "Tr38901ChannelModel::LineOfSight": ("always", THREE_GPP),
    "Tr38901ChannelModel::MetresPerDraw": ("5", THREE_GPP),
    "Tr38901ChannelModel::PeriodsPerDraw": ("5", THREE_GPP),
    "Tr38901ChannelModel::Rows": ("2", THREE_GPP),
    "Tr38901ChannelModel::Sectors": ("3", THREE_GPP),
    "Tr38901ChannelModel::TiltDeg": ("90", f"{THREE_GPP} Tr38901ChannelModel::Elements=4"),
    "Tr38901ChannelModel::UserHeightM": ("5", THREE_GPP),
    "Tr38901ChannelModel::WrapAround": ("200:0:0", THREE_GPP),
    "UserEnergyModel::BatteryJ": ("0.002", ""),
    "UserEnergyModel::PowerClass": ("tr38840", ""),
    "UserEnergyModel::StaticPowerW": ("1", ""),
    "UserNetDevice::AllowanceLifetime": ("1ms", f"{CLUSTERS} Clusters::Neighbours=0"),
    "UserNetDevice::AllowanceMemory": ("0", f"{CLUSTERS} Clusters::Neighbours=0"),
    "UserNetDevice::InterferenceLifetime": ("1ms", f"{CLUSTERS} Clusters::Neighbours=0"),
    "UserNetDevice::InterferenceMemory": ("0", f"{CLUSTERS} Clusters::Neighbours=0"),
    "UserNetDevice::MarginDb": ("3", ""),
    "UserNetDevice::MarginErrorRate": ("0.1", "csiError=0.01"),
    "UserNetDevice::MarginStepDb": ("3", ADAPTIVE),
    "UserNetDevice::MaxMarginDb": ("0.1", ADAPTIVE),
    "UserNetDevice::NoiseFigureDb": ("3", ""),
    "UserNetDevice::PaEfficiency": ("0.5", ""),
    "UserNetDevice::SinrTargetDb": ("0", ""),
    "UserNetDevice::TxPowerW": ("0.1", ""),
}

# What no flag of the simulator can show, with the suite and the case that show it.
ROLES = ("Accelerator", "Arrivals", "Backhaul", "Client", "Queue", "Scheduler", "Server")
BY_ROLE = ("requests", "a role's attribute chooses its model")
ELSEWHERE = {
    "ChannelModel::History": ("channel-fading", "the attribute History sets how far back"),
    "Clusters::Threads": ("clusters", "a thread-safe one is asked at once"),
    "UserNetDevice::Priority": ("radio-link", "users have their own targets and priorities"),
    "InferenceHelper::Client": BY_ROLE,
    "InferenceHelper::Server": BY_ROLE,
} | {f"ServiceHelper::{role}": BY_ROLE for role in ROLES}


def to_flags(settings):
    pairs = dict(setting.split("=", 1) for setting in settings.split())
    return [f"--{PREFIX * ('::' in name)}{name}={value}" for name, value in pairs.items()]


@pytest.fixture(scope="module")
def results(program, tmp_path_factory):
    """Gives a run's files, less the part of the summary that only repeats its settings."""
    inputs = {name: tmp_path_factory.mktemp(name) / "gains.csv" for name in ("strong", "weak")}
    for path, gain in zip(inputs.values(), ("1e-5", "5e-6"), strict=True):
        path.write_text(f"time_s,station,user,antenna,re,im\n0,0,0,0,{gain},0\n")
    inputs["mixed"] = tmp_path_factory.mktemp("mixed") / "arrivals.csv"
    inputs["mixed"].write_text("time,user,deadline_ms\n0,0,900\n0,0,800\n0,0,700\n")

    @functools.cache
    def run(settings):
        folder = tmp_path_factory.mktemp("run")
        flags = [flag.format(**inputs) for flag in to_flags(f"{TINY} {settings}")]
        done = program(SIM, *flags, cwd=folder)
        assert done.returncode == 0, done.stderr
        assert f"{flags[-1].split('=')[0]} has no effect" not in done.stderr
        files = {path.name: path.read_bytes() for path in folder.iterdir()}
        return files | {"summary.json": read_results(folder) | {"run": None}}

    return run


def test_every_attribute_has_an_entry(attributes):
    assert sorted([*EFFECTS, *ELSEWHERE]) == sorted(attributes)


@pytest.mark.parametrize(("suite", "case"), sorted(set(ELSEWHERE.values())))
def test_a_suite_shows_what_no_flag_can(program, tmp_path, suite, case):
    done = program(
        "edge-inference-test", f"--suite=edge-inference-{suite}", "--verbose", cwd=tmp_path
    )
    assert f"PASS {case} " in done.stdout


def test_a_default_changes_nothing(results):
    assert results("Downlink::MaxRetries=3") == results("")


@pytest.mark.parametrize("name", EFFECTS)
def test_an_attribute_changes_the_results(results, name):
    value, scenario = EFFECTS[name]
    usual, changed = results(scenario), results(f"{scenario} {name}={value}")
    assert [file for file in usual if changed[file] != usual[file]]


@pytest.mark.parametrize(
    ("value", "names"),
    [
        ("nan", ""),
        ("inf", ""),
        ("-1", "(?<!Db)(?<!Layers)$"),
        ("0", "(Hz|Bps|Slot|Epoch|Efficiency)$"),
    ],
)
def test_nonsense_is_refused_by_name(program, attributes, tmp_path, value, names):
    numeric = [name for name, default in attributes.items() if to_number(default) is not None]
    chosen = [name for name in numeric if re.search(names, name)]
    assert "RadioChannel::BandwidthHz" in chosen
    for name in chosen:
        unit = "s" * attributes[name].endswith("ns")
        done = program(SIM, f"--{PREFIX}{name}={value}{unit}", cwd=tmp_path)
        assert (done.returncode, done.stderr.count("\n")) == (1, 1), name
        assert name in done.stderr
    assert not list(tmp_path.iterdir())
