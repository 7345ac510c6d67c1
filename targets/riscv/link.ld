/* A Linux program for QEMU's user mode. The command line defines flash_bytes and ram_bytes.
   The harness lies apart, outside the addresses that family.json has QEMU trace. */
MEMORY
{
    FLASH (rx)   : ORIGIN = 0x00010000, LENGTH = flash_bytes
    HARNESS (rx) : ORIGIN = 0x00100000, LENGTH = flash_bytes
    RAM (rw)     : ORIGIN = 0x00200000, LENGTH = ram_bytes
}

ENTRY(_start)

SECTIONS
{
    .harness : { *harness.o(.text*) *board.o(.text*) *(.text.script) } > HARNESS
    .text : { *(.text*) *(.rodata*) *(.srodata*) } > FLASH
    .data : { *(.data*) *(.sdata*) } > RAM
    .bss : { *(.sbss*) *(.bss*) *(COMMON) } > RAM
    /DISCARD/ : { *(.eh_frame*) }
}
