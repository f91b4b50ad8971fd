# SPDX-License-Identifier: GPL-2.0-only
"""The build inside ns-3.35, the last release that uses waf."""

from waflib import TaskGen

MODULE = "edge-inference"
HEADER_LIBRARIES = [
    ("Eigen 3", "Eigen/Core", "libeigen3-dev"),
    ("Boost", "boost/version.hpp", "libboost-dev"),
    ("nlohmann/json", "nlohmann/json.hpp", "nlohmann-json3-dev"),
]


def listed(root, kind):
    """The values of one kind in build-support/files.txt."""
    lines = root.find_node("build-support/files.txt").read().splitlines()
    return [line.split()[1] for line in lines if line.startswith(kind + " ")]


def needs(root, name):
    """The ns-3 modules that the tests or one program need beyond the library's own."""
    lines = map(str.split, root.find_node("build-support/files.txt").read().splitlines())
    return [module for words in lines if words[:2] == ["needs", name] for module in words[2:]]


def files(root, kind):
    """The files of one kind, as paths from the module's root."""
    return sorted(node.path_from(root) for node in root.ant_glob(listed(root, kind)))


def check_tree(conf):
    if conf.path.name != MODULE:
        conf.fatal(
            "ns-3 names a module after its folder. "
            f"Rename {conf.path.abspath()} to {MODULE} and configure again."
        )
    version = conf.srcnode.find_node("VERSION").read().strip()
    if version.split(".")[:2] != ["3", "35"]:
        conf.fatal(f"{MODULE} supports ns-3.35 with waf, then CMake; this is ns-{version}.")


def find_eigen(conf):
    """Eigen's include flags, as system headers so that its warnings are not ours."""
    conf.check_cfg(package="eigen3", args="--cflags", uselib_store="EDGE_EIGEN", mandatory=False)
    folders = conf.env.INCLUDES_EDGE_EIGEN or ["/usr/local/include/eigen3", "/usr/include/eigen3"]
    return ["-isystem" + folder for folder in folders]


def configure(conf):
    check_tree(conf)
    flags = conf.env.EDGE_INFERENCE_CXXFLAGS = find_eigen(conf)
    missing = [
        f"  {title}: install {package}, or add the folder that holds {header} to CXXFLAGS"
        for title, header, package in HEADER_LIBRARIES
        if not conf.check_cxx(
            fragment=f"#if !__has_include(<{header}>)\n#error\n#endif\nint main() {{}}\n",
            cxxflags=flags,
            msg=f"Checking for {title}",
            mandatory=False,
        )
    ]
    if missing:
        conf.fatal("\n".join([f"{MODULE} needs these (package names are Debian's):", *missing]))


@TaskGen.feature("edge_numeric")
@TaskGen.after_method("process_source", "propagate_uselib_vars")
def optimise_numeric_sources(module):
    numeric = files(module.path, "numeric")
    for task in module.compiled_tasks:
        if task.inputs[0].path_from(module.path) in numeric:
            task.env.append_value("CXXFLAGS", "-O2")


def enable_with_module(env, modules):
    """waf enables what a chosen module uses, but not what its tests use."""
    if "ns3-" + MODULE in env.NS3_ENABLED_CONTRIBUTED_MODULES + env.NS3_ENABLED_MODULES:
        env.append_unique("NS3_ENABLED_MODULES", modules)


def build(bld):
    module = bld.create_ns3_module(MODULE, listed(bld.path, "uses"))
    module.source = files(bld.path, "source")
    module.cxxflags = bld.env.EDGE_INFERENCE_CXXFLAGS
    module.linkflags = [*module.to_list(getattr(module, "linkflags", [])), "-pthread"]
    module.features = [*module.to_list(module.features), "edge_numeric"]

    tests = bld.create_ns3_module_test_library(MODULE)
    tests.source = files(bld.path, "test")
    tests.cxxflags = bld.env.EDGE_INFERENCE_CXXFLAGS
    test_modules = ["ns3-" + name for name in needs(bld.path, "test")]
    tests.use += test_modules
    if bld.env.ENABLE_TESTS or bld.env.ENABLE_EXAMPLES:
        enable_with_module(bld.env, test_modules)

    bld(features="ns3header", module=MODULE, source=files(bld.path, "header"))

    if bld.env.ENABLE_EXAMPLES:
        sources = [bld.path.find_node(path) for path in files(bld.path, "program")]
        bld.edge_inference_programs = [
            (source, needs(bld.path, source.name.rpartition(".")[0])) for source in sources
        ]
        bld.recurse("examples")
