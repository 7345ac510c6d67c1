/* Printing through the UART, which simavr copies to its standard error. */
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/pgmspace.h>
#include <avr/sleep.h>

#include "board.h"

uint8_t board_read(const uint8_t *address)
{
    return pgm_read_byte(address);
}

/* simavr takes a byte at once, and sleeps in real time whenever the status register is polled, so this does not wait. */
void board_print(const char *line, unsigned length)
{
    UCSR0B = 1 << TXEN0;
    while (length-- > 0) {
        UDR0 = (uint8_t)*line++;
    }
}

/* simavr ends when the core sleeps with interrupts off. */
void board_exit(int status)
{
    (void)status;
    cli();
    sleep_enable();
    sleep_cpu();
}
