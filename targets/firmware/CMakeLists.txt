cmake_minimum_required(VERSION 3.20)

set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_SOURCE_DIR}/cortex-m3.cmake" CACHE FILEPATH "The cross-compiler and its flags")
project(drive C)

set(EFCGEN efcgen CACHE STRING "The command that runs EfcGen")
set(design "${CMAKE_CURRENT_SOURCE_DIR}/Board.cs")
set(family "${CMAKE_CURRENT_SOURCE_DIR}/../cortex-m")
set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")

# efcgen does not touch a file that is already right, so a stamp records that it has run.
add_custom_command(
  OUTPUT generated.stamp
  BYPRODUCTS "${generated}/board_q15.c" "${generated}/board_q15.h"
  COMMAND ${EFCGEN} generate "${design}" -o "${generated}"
  COMMAND "${CMAKE_COMMAND}" -E touch generated.stamp
  DEPENDS "${design}"
  VERBATIM)
add_custom_target(generate DEPENDS generated.stamp)

add_executable(drive.elf main.c emulated_hardware.c "${generated}/board_q15.c" "${family}/startup.c" "${family}/board.c")
add_dependencies(drive.elf generate)
target_include_directories(drive.elf PRIVATE "${generated}" ../harness)
target_compile_options(drive.elf PRIVATE -O2 -Wall -Wextra -Wconversion -Wshadow -Werror)
target_link_options(drive.elf PRIVATE
  -nostartfiles -Wl,--defsym=flash_bytes=256K,--defsym=ram_bytes=16K -T "${family}/link.ld")
target_link_libraries(drive.elf PRIVATE m)

# With icount, time passes with the instructions, so the interrupt keeps its rate on any host.
add_custom_target(run
  COMMAND qemu-system-arm -M mps2-an385 -display none -serial none -monitor none -semihosting
          -icount shift=0,sleep=off -kernel drive.elf
  DEPENDS drive.elf
  VERBATIM)
