/* What the firmware needs of its board. To port it, write these for your ADC and PWM unit. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

#define CONTROL_HZ 10000u

typedef enum { PHASE_A, PHASE_B, PHASE_C, BUS } channel_t;

/* Starts the timer whose interrupt is SysTick_Handler, at CONTROL_HZ. */
void timer_start(void);

/* A 12-bit reading, sampled as this period began. */
int16_t adc_read(channel_t channel);

/* Whether to switch at all, and the compare values. They take effect as the next period begins. */
void pwm_write(int enabled, int16_t a, int16_t b, int16_t c);

/* Shows the drive's view of itself to the user. */
void show_status(int locked, int32_t rpm);

#endif
