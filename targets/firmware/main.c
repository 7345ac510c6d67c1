/* The whole sensorless drive in one interrupt. The ports carry the ADC's and the PWM unit's own counts: see Board.cs. */
#include "board_q15.h"
#include "hardware.h"

#if BOARD_Q15_RATE_HZ != CONTROL_HZ
#error "The design is written for another rate than the timer's."
#endif

void SysTick_Handler(void);

static board_q15_t drive;

/* Shared with the interrupt. Each is read or written by one instruction, so none needs a lock. */
static volatile int16_t command;
static volatile int16_t speed;
static volatile uint16_t locked;
static volatile uint32_t periods;

void SysTick_Handler(void)
{
    board_q15_in_t in;
    board_q15_out_t out;

    in.i_a = adc_read(PHASE_A);
    in.i_b = adc_read(PHASE_B);
    in.i_c = adc_read(PHASE_C);
    in.bus = adc_read(BUS);
    in.command = command;

    board_q15_step(&drive, &in, &out);

    pwm_write(out.enabled, out.duty_a, out.duty_b, out.duty_c);
    speed = out.rpm;
    locked = out.locked;
    periods++;
}

/* The arithmetic is done with the interrupt running. That is held off only for the copy. */
static void set_acceleration(int32_t rpm_per_second)
{
    board_q15_params_t params;
    board_q15_staged_t staged;

    board_q15_defaults(&params);
    params.acceleration = BOARD_Q15_SET_ACCELERATION_FROM_WHOLE(rpm_per_second);
    board_q15_prepare(&staged, &params);

    __asm__ volatile("cpsid i" : : : "memory");
    board_q15_commit(&drive, &staged);
    __asm__ volatile("cpsie i" : : : "memory");
}

static void run_for_a_second(int32_t rpm)
{
    const uint32_t start = periods;

    command = BOARD_Q15_IN_COMMAND_FROM_WHOLE(rpm);
    while (periods - start < CONTROL_HZ) {
        __asm__ volatile("wfi");
    }
    show_status(locked, BOARD_Q15_OUT_RPM_TO_WHOLE(speed));
}

int main(void)
{
    board_q15_init(&drive);
    timer_start();
    run_for_a_second(1000);
    run_for_a_second(1000);
    set_acceleration(300);
    run_for_a_second(2000);
    return 0;
}
