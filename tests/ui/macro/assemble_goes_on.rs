// Each mistake is reported, and what comes after it is still read.
extab::assemble! {
    static PROGRAM: extab::Program<u8> = {
        { 1 } #[cfg(test)] 2,
        try 3 CATCH: 4,
        try 5 try { 6 } => NOWHERE [0],
        try { 7 } => CATCH [0] ..[8],
        #![doc = "Inner."] LAST: 9,
    };
}

fn main() {}
