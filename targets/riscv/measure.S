/* board_measure. QEMU's user mode has no exact counter, so the count comes from its trace:
   every instruction between the block that ends in the call and the block that follows it. */
    .section .text.board_measure, "ax"
    .global board_measure
    .type board_measure, @function
    .balign 64                  /* A page's end would split a block. */
board_measure:
    addi sp, sp, -16
    sw ra, 12(sp)
    sw s0, 8(sp)
    mv s0, sp
    la sp, step_stack_top
    jalr a3
    mv sp, s0
    lw s0, 8(sp)
    lw ra, 12(sp)
    addi sp, sp, 16
    li a0, 0
    ret
    .size board_measure, . - board_measure

    .section .bss.step_stack, "aw", @nobits
    .global step_stack_bottom, step_stack_top
    .balign 16
step_stack_bottom:
    .space 65536
step_stack_top:
