#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| kascope::fuzzing::read_sample(bytes));
