/*
 * Checks that {{ prefix }}.c, as your compiler builds it for your chip, gives the same bits as the code that
 * efcgen verify measured. It runs {{ recorded }} steps of that stimulus, and then {{ rows.size - recorded }} steps of hostile input.
 *
 * On a PC:     cc {{ prefix }}_selftest.c {{ prefix }}.c -o selftest && ./selftest
 * On a chip:   define EFC_SELFTEST_NO_MAIN, and call {{ prefix }}_selftest() from your firmware.
 *
 * Written by EfcGen. Write it again whenever the design changes.
 */
#include "{{ prefix }}.h"

/* Returns 0 if every output is right, or else the number, from 1, of the first step that is not. */
unsigned long {{ prefix }}_selftest(void);

#define EFC_SELFTEST_STEPS {{ rows.size }}UL
#define EFC_SELFTEST_EVENTS {{ events.size }}UL

static const struct
{
    {{ prefix }}_in_t in;
    {{ prefix }}_out_t out;
} efc_steps[EFC_SELFTEST_STEPS] =
{
{{~ for row in rows ~}}
    {{ row }}{{ if !for.last }},{{ end }}
{{~ end ~}}
};

/* What happens before a step: a call of the setter with this number, or of init for -1. */
static const struct
{
    unsigned long step;
    int setter;
    int32_t raw;
} efc_events[EFC_SELFTEST_EVENTS] =
{
{{~ for event in events ~}}
    {{ event }}{{ if !for.last }},{{ end }}
{{~ end ~}}
};

unsigned long {{ prefix }}_selftest(void)
{
    {{ prefix }}_t instance;
    {{ prefix }}_out_t out;
    unsigned long step;
    unsigned long event = 0UL;

    for (step = 0UL; step < EFC_SELFTEST_STEPS; step++)
    {
        for (; (event < EFC_SELFTEST_EVENTS) && (efc_events[event].step == step); event++)
        {
            switch (efc_events[event].setter)
            {
{{~ for tunable in tunables ~}}
            case {{ for.index }}:
                {{ prefix }}_set_{{ tunable.name }}(&instance, ({{ tunable.type }})efc_events[event].raw);
                break;
{{~ end ~}}
            default:
                {{ prefix }}_init(&instance);
                break;
            }
        }

        {{ prefix }}_step(&instance, &efc_steps[step].in, &out);
{{~ for output in outputs ~}}
        if (out.{{ output }} != efc_steps[step].out.{{ output }})
        {
            return step + 1UL;
        }
{{~ end ~}}
    }

    return 0UL;
}

#ifndef EFC_SELFTEST_NO_MAIN
#include <stdio.h>

int main(void)
{
    const unsigned long wrong = {{ prefix }}_selftest();

    if (wrong != 0UL)
    {
        printf("FAIL: {{ prefix }} differs at step %lu of %lu.\n", wrong, EFC_SELFTEST_STEPS);
        return 1;
    }

    printf("PASS: {{ prefix }} is bit-exact in %lu steps.\n", EFC_SELFTEST_STEPS);
    return 0;
}
#endif
