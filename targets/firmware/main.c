/* The drive runs in the timer's interrupt, and the main loop changes one of its tunables. */
#include "control.h"

static blower_q15_t blower;
static blower_q15_params_t params;
static blower_q15_staged_t staged;

/* Shared with the interrupt. Each is read or written by one instruction, so none needs a lock. */
static volatile int16_t command, speed;
static volatile uint16_t locked, is_staged;

void SysTick_Handler(void)
{
    blower_q15_in_t in;
    blower_q15_out_t out;

    in.command = command;
    control(&blower, &in, &out);
    speed = out.rpm;
    locked = out.locked;
    if (is_staged) {
        blower_q15_commit(&blower, &staged);
        is_staged = 0;
    }
}

/* The slow arithmetic runs here, and the interrupt only copies the result. */
static void set_top_speed(int32_t rpm)
{
    params.top_speed = BLOWER_Q15_SET_TOP_SPEED_FROM_WHOLE(rpm);
    blower_q15_prepare(&staged, &params);
    is_staged = 1;
    while (is_staged) {
        wait_for_interrupt();
    }
}

static void run_for_a_second(void)
{
    int32_t period;
    int16_t raw;

    for (period = 0; period < BLOWER_Q15_RATE_HZ; period++) {
        wait_for_interrupt();
    }
    raw = speed;
    show_status(locked, BLOWER_Q15_OUT_RPM_TO_WHOLE(raw));
}

int main(void)
{
    blower_q15_init(&blower);
    blower_q15_defaults(&params);
    command = BLOWER_Q15_IN_COMMAND(1500.0);
    timer_start(BLOWER_Q15_RATE_HZ);
    run_for_a_second();
    set_top_speed(1000);
    run_for_a_second();
    return 0;
}
