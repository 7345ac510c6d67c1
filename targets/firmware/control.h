/* The whole drive, from the ADC to the PWM unit. The design's ports carry counts, so there is nothing to scale. */
#ifndef CONTROL_H
#define CONTROL_H

#include "blower_q15.h"
#include "hardware.h"

void SysTick_Handler(void);

static inline void control(blower_q15_t *blower, blower_q15_in_t *in, blower_q15_out_t *out)
{
    in->i_a = adc_read(ADC_A);
    in->i_b = adc_read(ADC_B);
    in->i_c = adc_read(ADC_C);
    in->bus = adc_read(ADC_BUS);
    blower_q15_step(blower, in, out);
    pwm_write(out->duty_a, out->duty_b, out->duty_c, out->enabled);
}

#endif
