MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = 240K
  TABLES : ORIGIN = 0x0003C000, LENGTH = 16K /* the rest of the flash */
  RAM : ORIGIN = 0x20000000, LENGTH = 16K
}

SECTIONS
{
  .extab : { *(.extab) } > TABLES
} INSERT AFTER .rodata;
