/* The whole sensorless drive in one interrupt: read the ADC, run the generated step, write the PWM unit. */
#include "drive_q15.h"
#include "hardware.h"

void SysTick_Handler(void);

static drive_q15_t drive;

/* Shared with the interrupt. Each is read or written by one instruction, so none needs a lock. */
static volatile int16_t command;
static volatile int16_t speed;
static volatile uint16_t locked;
static volatile uint32_t periods;

/* The ADC's span is the port's, so 12 bits only need to become 16. */
static int16_t current_of(uint16_t counts)
{
    return (int16_t)(((int32_t)counts - ADC_ZERO) * 16);
}

/* A duty's full scale is 1, and it is never negative. */
static uint16_t compare_of(int16_t duty)
{
    return (uint16_t)(((uint32_t)duty * PWM_PERIOD + 16384u) >> 15);
}

void SysTick_Handler(void)
{
    uint16_t counts[3];
    uint16_t compare[3];
    drive_q15_in_t in;
    drive_q15_out_t out;

    adc_read(counts);
    in.i_a = current_of(counts[0]);
    in.i_b = current_of(counts[1]);
    in.i_c = current_of(counts[2]);
    in.command = command;

    drive_q15_step(&drive, &in, &out);

    compare[0] = compare_of(out.duty_a);
    compare[1] = compare_of(out.duty_b);
    compare[2] = compare_of(out.duty_c);
    pwm_write(compare);

    speed = out.rpm;
    locked = out.locked;
    periods++;
}

static void run_at(int16_t raw_rpm)
{
    const uint32_t start = periods;

    command = raw_rpm;
    while (periods - start < CONTROL_HZ) {
        __asm__ volatile("wfi");
    }
    show_status(locked, (int32_t)(speed * DRIVE_Q15_LSB_OUT_RPM));
}

int main(void)
{
    drive_q15_init(&drive);
    timer_start();
    run_at(DRIVE_Q15_IN_COMMAND(1000.0));
    run_at(DRIVE_Q15_IN_COMMAND(1500.0));
    return 0;
}
