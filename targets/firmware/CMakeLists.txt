cmake_minimum_required(VERSION 3.20)

set(CMAKE_TOOLCHAIN_FILE "${CMAKE_CURRENT_SOURCE_DIR}/cortex-m3.cmake" CACHE FILEPATH "The cross-compiler and its flags")
project(blower C)

set(EFCGEN efcgen CACHE STRING "The command that runs EfcGen")
set(UART_PORT 4444 CACHE STRING "The TCP port on 127.0.0.1 that stands for the emulated UART")
set(design "${CMAKE_CURRENT_SOURCE_DIR}/Blower.cs")
set(family "${CMAKE_CURRENT_SOURCE_DIR}/../cortex-m")
set(generated "${CMAKE_CURRENT_BINARY_DIR}/generated")

# efcgen does not touch a file that is already right, so a stamp records that it has run.
add_custom_command(
  OUTPUT generated.stamp
  BYPRODUCTS "${generated}/blower_q15.c" "${generated}/blower_q15.h" "${generated}/blower_q15_live.c" "${generated}/blower_q15_live.h"
  COMMAND ${EFCGEN} generate "${design}" -o "${generated}" --live
  COMMAND "${CMAKE_COMMAND}" -E touch generated.stamp
  DEPENDS "${design}"
  VERBATIM)
add_custom_target(generate DEPENDS generated.stamp)

add_library(drive OBJECT emulated_hardware.c "${generated}/blower_q15.c" "${family}/startup.c" "${family}/board.c")
add_dependencies(drive generate)
target_include_directories(drive PUBLIC "${generated}" ../harness)
target_compile_options(drive PUBLIC -O2 -Wall -Wextra -Wconversion -Wshadow -Werror)
target_link_options(drive PUBLIC -nostartfiles -Wl,--defsym=flash_bytes=256K,--defsym=ram_bytes=16K -T "${family}/link.ld")
target_link_libraries(drive PUBLIC m)

add_executable(drive.elf main.c)
add_executable(live.elf live.c "${generated}/blower_q15_live.c")
target_link_libraries(drive.elf PRIVATE drive)
target_link_libraries(live.elf PRIVATE drive)

# With icount, time passes with the instructions, so the interrupt keeps its rate on any host.
set(qemu qemu-system-arm -M mps2-an385 -display none -monitor none -semihosting)
add_custom_target(run
  COMMAND ${qemu} -icount shift=0,sleep=off -serial none -kernel drive.elf
  DEPENDS drive.elf
  VERBATIM)
add_custom_target(run-live
  COMMAND ${qemu} -icount shift=0 -serial tcp:127.0.0.1:${UART_PORT},server=on,wait=off,nodelay=on -kernel live.elf
  DEPENDS live.elf
  VERBATIM)
