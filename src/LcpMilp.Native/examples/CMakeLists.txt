cmake_minimum_required(VERSION 3.16)
project(contact C)

find_package(lcpmilp 0.3 REQUIRED)
add_executable(contact contact.c)
target_link_libraries(contact PRIVATE lcpmilp::lcpmilp)
