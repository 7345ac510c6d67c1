/* hardware.h for QEMU's mps2-an385, which has no ADC and no PWM unit: a model of the paper's motor stands behind them. */
#include <math.h>

#include "board.h"
#include "hardware.h"

#define CLOCK_HZ 25000000u
#define PWM_PERIOD 3600
#define SYSTICK ((volatile uint32_t *)0xE000E010) /* Control, reload, current. */

static const float resistance = 1.38f, inductance = 3.21e-3f, flux = 0.148f, pole_pairs = 4, inertia = 2e-3f;
static const float friction = 0.01f; /* N m s: 1 N m at about 1000 rpm. */
static const float bus = 300, amperes_per_count = -16.0f / 2048, volts_per_count = 450.0f / 4096;
static const float sqrt3 = 1.7320508f, two_pi = 6.2831853f, period = 1.0f / CONTROL_HZ;

static float i_alpha, i_beta;
static float angle = 1; /* Electrical. The drive does not know where the rotor rests. */
static float shaft;     /* In rad/s. */
static float v_alpha, v_beta;
static int switching;

void timer_start(void)
{
    SYSTICK[1] = CLOCK_HZ / CONTROL_HZ - 1;
    SYSTICK[2] = 0;
    SYSTICK[0] = 7; /* Run, interrupt, on the processor's clock. */
}

int16_t adc_read(channel_t channel)
{
    const float phases[] = { i_alpha, (sqrt3 * i_beta - i_alpha) / 2, (-sqrt3 * i_beta - i_alpha) / 2 };
    const float counts = channel == BUS ? bus / volts_per_count : 2048 + phases[channel] / amperes_per_count;

    return (int16_t)fminf(fmaxf(counts + 0.5f, 0), 4095);
}

/* One period passes under the voltage that was written before; then the new one is loaded. */
void pwm_write(int enabled, int16_t a, int16_t b, int16_t c)
{
    const float speed = pole_pairs * shaft;
    const float sine = sinf(angle + speed * period / 2), cosine = cosf(angle + speed * period / 2);
    const float torque = 1.5f * pole_pairs * flux * (i_beta * cosine - i_alpha * sine);

    i_alpha += period * (v_alpha - resistance * i_alpha + speed * flux * sine) / inductance;
    i_beta += period * (v_beta - resistance * i_beta - speed * flux * cosine) / inductance;
    if (!switching) {
        i_alpha = i_beta = 0;
    }
    shaft += period * (torque - friction * shaft) / inertia;
    angle = fmodf(angle + speed * period, two_pi);

    v_alpha = bus * (float)(2 * a - b - c) / (3 * PWM_PERIOD);
    v_beta = bus * (float)(b - c) / (sqrt3 * PWM_PERIOD);
    switching = enabled;
}

static char *append(char *end, const char *text, int32_t number)
{
    char digits[10];
    unsigned count = 0;
    uint32_t rest = (uint32_t)(number < 0 ? -number : number);

    while (*text != '\0') {
        *end++ = *text++;
    }
    if (number < 0) {
        *end++ = '-';
    }
    do {
        digits[count++] = (char)('0' + rest % 10);
        rest /= 10;
    } while (rest > 0);
    while (count > 0) {
        *end++ = digits[--count];
    }
    return end;
}

void show_status(int locked, int32_t rpm)
{
    char line[80];
    char *end = append(line, "locked ", locked);

    end = append(end, ", estimated rpm ", rpm);
    end = append(end, ", model's rpm ", (int32_t)(shaft * 60 / two_pi));
    *end++ = '\n';
    *end = '\0';
    board_print(line, (unsigned)(end - line));
}
