/* board_measure, on SysTick. With "-icount shift=10" every instruction takes 1024 ns of the emulator's time:
   16.384 ticks at 16 MHz and 25.6 at 25 MHz. A reading is off by at most a tick, so rounding gives the exact count. */
    .syntax unified
    .thumb
    .equ SYSTICK, 0xE000E010
    .equ CONTROL, 0
    .equ RELOAD, 4
    .equ CURRENT, 8

    .section .text.board_measure, "ax"
    .global board_measure
    .type board_measure, %function
board_measure:
    push {r4-r7, lr}
    mov r7, sp
    ldr r4, =step_stack_top
    mov sp, r4
    ldr r4, =SYSTICK
    ldr r5, =0xFFFFFF
    str r5, [r4, #RELOAD]
    movs r5, #5                 /* Run, on the processor's clock. */
    str r5, [r4, #CONTROL]
    str r5, [r4, #CURRENT]      /* Any write restarts the count and clears COUNTFLAG. */
    nop
    ldr r5, [r4, #CURRENT]
    blx r3
    ldr r6, [r4, #CURRENT]
    subs r0, r5, r6
    ldr r5, [r4, #CONTROL]
    lsls r5, r5, #15            /* COUNTFLAG, spread over the word, marks a count that ran out. */
    asrs r5, r5, #31
    orrs r0, r5
    mov sp, r7
    pop {r4-r7, pc}
