/* The vector table and the reset of any Cortex-M. */
#include "board.h"

extern uint32_t data_image[], data_start[], data_end[], bss_start[], bss_end[], stack_top[];
extern int main(void);

void Reset_Handler(void);
void SysTick_Handler(void) __attribute__((weak, alias("unexpected")));

static void unexpected(void)
{
    board_exit(1);
}

void Reset_Handler(void)
{
    const uint32_t *from = data_image;
    volatile uint32_t *to;

#ifdef __ARM_FP
    *(volatile uint32_t *)0xE000ED88 |= 0xFu << 20; /* CPACR: turn the floating-point unit on. */
    __asm__ volatile("dsb\n isb");
#endif
    for (to = data_start; to != data_end; to++) {
        *to = *from++;
    }
    for (to = bss_start; to != bss_end; to++) {
        *to = 0;
    }
    board_exit(main());
}

__attribute__((used, section(".vectors"))) static const struct {
    uint32_t *stack;
    board_function_t reset, nmi, hard_fault, unused[11], systick;
} vectors = { stack_top, Reset_Handler, unexpected, unexpected, { 0 }, SysTick_Handler };
