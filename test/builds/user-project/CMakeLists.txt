# SPDX-License-Identifier: GPL-2.0-only
cmake_minimum_required(VERSION 3.16)
project(my-study CXX)

find_package(edge-inference 0.1 REQUIRED)

add_executable(script script.cc)
target_link_libraries(script PRIVATE ns3::edge-inference)
