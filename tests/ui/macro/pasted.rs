use extab::{Table, exception_table};

static T0: Table = exception_table! {
    1           0 RESUME                   0
    2           2 NOP
    3           4 LOAD_CONST               1 (1)
    ExceptionTable:
      4 to 10 -> 14 [0]
};
static T1: Table = exception_table! {
    [130, 4, 7, 0]
};
static T2: Table = exception_table! {
    0x82, 0x04, 0x07, 0x00
};
static T3: Table = exception_table! {
    b"\x82\x04\x07\x00"
};
static T4: Table = exception_table! {
    820f1300
};
static T5: Table = exception_table! {
    a6 02 30 03
};
static T6: Table = exception_table! {
    "82040700"
};
static T7: Table = exception_table! {
    Exception table:
       from    to  target type
           0     8    11   Class java/io/IOException
};
static T8: Table = exception_table! {
    0 8 11 any
};
static NO_TABLE: Table = exception_table! {
    1           0 RESUME                   0
};
static END_OF_A_LISTING: Table = exception_table! {
    3           4 LOAD_CONST               1 (1)
    ExceptionTable:
      4 to 10 -> 14 [0]
};
static FROM_PYCDAS: Table = exception_table! {
    0 RESUME 0
    [Exception Table]
      4 to 12 -> 14 [0]
};
static TOO_SHORT_FOR_HEX: Table = exception_table! {
    8204
};
static ANOTHER_HEADER: Table = exception_table! {
    [Exception Table 2] 4 to 12 -> 14 [0]
};

fn main() {}
