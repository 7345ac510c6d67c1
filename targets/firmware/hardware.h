/* What the firmware needs of its board. To port it, write these for your ADC and PWM unit. */
#ifndef HARDWARE_H
#define HARDWARE_H

#include <stdint.h>

#define CONTROL_HZ 10000u
#define PWM_PERIOD 3600u /* The compare value for a duty of 1. */
#define ADC_ZERO 2048    /* The 12-bit reading at 0 A. The span is +-16 A, as in the design. */

/* Starts the timer whose interrupt is SysTick_Handler, at CONTROL_HZ. */
void timer_start(void);

/* The three phase currents, sampled as this period began. */
void adc_read(uint16_t counts[3]);

/* The compare values, which take effect as the next period begins. */
void pwm_write(const uint16_t compare[3]);

/* Shows the drive's view of itself to the user. */
void show_status(int locked, int32_t rpm);

#endif
