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

#define {{ prefix | string.upcase }}_TEST_STEPS {{ rows.size }}UL
#define {{ prefix | string.upcase }}_TEST_EVENTS {{ events.size }}UL

static const struct
{
    {{ prefix }}_in_t in;
    {{ prefix }}_out_t out;
} {{ prefix }}_test_steps[{{ prefix | string.upcase }}_TEST_STEPS] =
{
{{~ for row in rows ~}}
    {{ row }}{{ if !for.last }},{{ end }}
{{~ end ~}}
};

{{~ for entry in entries ~}}
{{~ if entry.has_inputs || entry.outputs.size > 0 ~}}
static const struct
{
{{~ if entry.has_inputs ~}}
    {{ prefix }}_{{ entry.name }}_in_t in;
{{~ end ~}}
{{~ if entry.outputs.size > 0 ~}}
    {{ prefix }}_{{ entry.name }}_out_t out;
{{~ end ~}}
} {{ prefix }}_test_calls_{{ entry.number }}[{{ entry.rows.size }}] =
{
{{~ for row in entry.rows ~}}
    {{ row }}{{ if !for.last }},{{ end }}
{{~ end ~}}
};

{{~ end ~}}
{{~ end ~}}
/* What happens before a step: a fresh start for -1, and otherwise a call of the setter or the entry with this number. */
static const struct
{
    unsigned long step;
    int action;
    int32_t raw;
} {{ prefix }}_test_events[{{ prefix | string.upcase }}_TEST_EVENTS] =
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
{{~ if tunables.size > 0 ~}}
    {{ prefix }}_params_t params;
    {{ prefix }}_staged_t staged;
{{~ end ~}}
{{~ for entry in entries ~}}
{{~ if entry.has_inputs || entry.outputs.size > 0 ~}}
    unsigned long call_{{ entry.number }} = 0UL;
{{~ end ~}}
{{~ if entry.outputs.size > 0 ~}}
    {{ prefix }}_{{ entry.name }}_out_t out_{{ entry.number }};
{{~ end ~}}
{{~ end ~}}

    {{ prefix }}_init(&instance);
{{~ if tunables.size > 0 ~}}
    {{ prefix }}_defaults(&params);
{{~ end ~}}

    for (step = 0UL; step < {{ prefix | string.upcase }}_TEST_STEPS; step++)
    {
        for (; (event < {{ prefix | string.upcase }}_TEST_EVENTS) && ({{ prefix }}_test_events[event].step == step); event++)
        {
            switch ({{ prefix }}_test_events[event].action)
            {
{{~ for tunable in tunables ~}}
            case {{ for.index }}:
                params.{{ tunable.name }} = ({{ tunable.type }}){{ prefix }}_test_events[event].raw;
                {{ prefix }}_set_{{ tunable.name }}(&instance, params.{{ tunable.name }});
                break;
{{~ end ~}}
{{~ for entry in entries ~}}
{{~ call = prefix + "_test_calls_" + entry.number + "[call_" + entry.number + "]" ~}}
            case {{ entry.number }}:
                {{ prefix }}_{{ entry.name }}(&instance{{ if entry.has_inputs }}, &{{ call }}.in{{ end }}{{ if entry.outputs.size > 0 }}, &out_{{ entry.number }}{{ end }});
{{~ for output in entry.outputs ~}}
                if (out_{{ entry.number }}.{{ output }} != {{ call }}.out.{{ output }})
                {
                    return step + 1UL;
                }
{{~ end ~}}
{{~ if entry.has_inputs || entry.outputs.size > 0 ~}}
                call_{{ entry.number }}++;
{{~ end ~}}
                break;
{{~ end ~}}
            default:
                /* The first start is init's. A later one is made of the functions that must come to the same. */
                if (step > 0UL)
                {
                    {{ prefix }}_reset(&instance);
{{~ if tunables.size > 0 ~}}
                    {{ prefix }}_defaults(&params);
                    {{ prefix }}_prepare(&staged, &params);
                    {{ prefix }}_commit(&instance, &staged);
{{~ end ~}}
                }

                break;
            }
{{~ if tunables.size > 0 ~}}

            /* Staging what the setters have set must change nothing. */
            if ((event & 1UL) != 0UL)
            {
                {{ prefix }}_prepare(&staged, &params);
                {{ prefix }}_commit(&instance, &staged);
            }
{{~ end ~}}
        }

        {{ prefix }}_step(&instance, &{{ prefix }}_test_steps[step].in, &out);
{{~ for output in outputs ~}}
        if (out.{{ output }} != {{ prefix }}_test_steps[step].out.{{ output }})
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
        printf("FAIL: {{ prefix }} differs at step %lu of %lu.\n", wrong, {{ prefix | string.upcase }}_TEST_STEPS);
        return 1;
    }

    printf("PASS: {{ prefix }} is bit-exact in %lu steps.\n", {{ prefix | string.upcase }}_TEST_STEPS);
    return 0;
}
#endif
