/* The command line defines flash_bytes and ram_bytes. */
MEMORY
{
    FLASH (rx) : ORIGIN = 0x00000000, LENGTH = flash_bytes
    RAM (rwx)  : ORIGIN = 0x20000000, LENGTH = ram_bytes
}

ENTRY(Reset_Handler)

SECTIONS
{
    .text : { KEEP(*(.vectors)) *(.text*) *(.rodata*) . = ALIGN(4); } > FLASH
    .ARM.exidx : { *(.ARM.exidx*) } > FLASH
    .data : ALIGN(4) { data_start = .; *(.data*) . = ALIGN(4); data_end = .; } > RAM AT > FLASH
    .bss (NOLOAD) : ALIGN(4) { bss_start = .; *(.bss*) *(COMMON) . = ALIGN(4); bss_end = .; } > RAM
}

data_image = LOADADDR(.data);
stack_top = ORIGIN(RAM) + LENGTH(RAM);
step_stack_top = stack_top - 1024;
step_stack_bottom = bss_end;
ASSERT(step_stack_bottom < step_stack_top, "RAM overflowed")
