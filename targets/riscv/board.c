/* Start-up, printing and exit as a Linux process: QEMU has loaded the data and made a stack. */
#include "board.h"

enum { STANDARD_OUTPUT = 1, WRITE = 64, EXIT = 93 };

/* RV32E has no register a7. */
#ifdef __riscv_32e
#define CALL_NUMBER "t0"
#else
#define CALL_NUMBER "a7"
#endif

extern int main(void);
void _start(void);

static void call_host(long number, long first, const void *second, unsigned third)
{
    register long a0 __asm__("a0") = first;
    register const void *a1 __asm__("a1") = second;
    register unsigned a2 __asm__("a2") = third;
    register long call __asm__(CALL_NUMBER) = number;
    __asm__ volatile("ecall" : "+r"(a0) : "r"(a1), "r"(a2), "r"(call) : "memory");
}

void _start(void)
{
    board_exit(main());
}

uint8_t board_read(const uint8_t *address)
{
    return *address;
}

void board_print(const char *line, unsigned length)
{
    call_host(WRITE, STANDARD_OUTPUT, line, length);
}

void board_exit(int status)
{
    call_host(EXIT, status, 0, 0);
}
