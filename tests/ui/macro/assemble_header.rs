extab::assemble! { 1, 2 }
extab::assemble! { static PROGRAM = { 1 }; }
extab::assemble! { static PROGRAM: extab::Program<u8> = [1]; }
extab::assemble! { static ONE: extab::Program<u8> = { 1 } }
extab::assemble! { static TWO: extab::Program<u8> = { 1 }; static THREE: u8 = 3; }
extab::assemble! { #![case = case] static FOUR: extab::Program<u8> = { 1 }; }
extab::assemble! { static FIVE: extab::Program<u8> { 1 }; }
extab::assemble! { static SIX: = { 1 }; }
extab::assemble! { #![doc = "Seven."] static SEVEN: extab::Program<u8> = { 1 }; }

fn main() {}
