/* The least that boots: a stack pointer, a reset vector, and what that reaches. */
ENTRY(reset)
SECTIONS
{
  .text 0 : { LONG(0x20004000) LONG(reset | 1) *(.text .text.*) }
  .rodata : { *(.rodata .rodata.*) }
  /DISCARD/ : { *(.ARM.exidx .ARM.exidx.* .ARM.extab.*) }
}
