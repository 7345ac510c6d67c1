/* Printing and exit through Arm semihosting, which QEMU and debug probes answer. */
#include "board.h"

enum { SYS_WRITE0 = 0x04, SYS_EXIT = 0x18, APPLICATION_EXIT = 0x20026, RUN_TIME_ERROR = 0x20023 };

static void call_host(uint32_t operation, uintptr_t argument)
{
    register uint32_t r0 __asm__("r0") = operation;
    register uintptr_t r1 __asm__("r1") = argument;
    __asm__ volatile("bkpt 0xAB" : "+r"(r0) : "r"(r1) : "memory");
}

uint8_t board_read(const uint8_t *address)
{
    return *address;
}

void board_print(const char *line, unsigned length)
{
    (void)length;
    call_host(SYS_WRITE0, (uintptr_t)line);
}

void board_exit(int status)
{
    call_host(SYS_EXIT, status == 0 ? APPLICATION_EXIT : RUN_TIME_ERROR);
}
