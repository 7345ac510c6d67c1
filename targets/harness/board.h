/* What a family's folder gives the harness. Every family is little-endian. */
#ifndef BOARD_H
#define BOARD_H

#include <stdint.h>

typedef void (*board_function_t)(void);

/* From the linker script: the stack on which board_measure makes its call, and nothing else runs. */
extern uint8_t step_stack_bottom[];
extern uint8_t step_stack_top[];

/* Calls step(self, in, out) on that stack. Returns the timer's ticks over the call, with any constant added,
   or 0xFFFFFFFF if the timer ran out. A family that is counted from the emulator's trace returns 0. */
uint32_t board_measure(void *self, const void *in, void *out, board_function_t step);

/* Reads one byte of flash. */
uint8_t board_read(const uint8_t *address);

/* Prints a line, which ends in a newline and then a zero. */
void board_print(const char *line, unsigned length);

/* Ends the emulator. */
void board_exit(int status);

#endif
