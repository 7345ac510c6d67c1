/* What the firmware needs of its board. To port it, write these for your ADC, PWM unit and UART. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

/* Starts the timer whose interrupt is SysTick_Handler. */
void timer_start(uint32_t hertz);

/* Twelve bits, sampled as this period began. A current spans -16 A to 16 A, and the bus 0 V to 450 V. */
typedef enum { ADC_A, ADC_B, ADC_C, ADC_BUS } adc_channel_t;
int16_t adc_read(adc_channel_t channel);

/* Compare values out of 3600, and whether the gates are on. They take effect as the next period begins. */
void pwm_write(int16_t a, int16_t b, int16_t c, uint16_t enabled);

/* None of these waits. uart_read gives -1 where no byte has come. */
void uart_start(void);
int uart_read(void);
int uart_can_write(void);
void uart_write(unsigned char byte);

/* Sleeps until an interrupt has run. */
void wait_for_interrupt(void);

/* Shows the drive's view of itself to the user. */
void show_status(int locked, int32_t rpm);

#endif
